//! Gets the body of one URL, within the limits.
//!
//! Redirects are followed here and not by ureq, so that every hop passes the same checks.

use super::address::{self, GuardedResolver, PrivateAddress};
use super::download::Failure;
use super::forward::Forwarder;
use super::{link, proxy};
use crate::model::error::{Cause, Result, UrlKind};
use oxiri::Iri;
use std::fmt::Write;
use std::io::{self, Read};
use std::sync::Arc;
use std::time::{Duration, Instant};
use ureq::config::Config;
use ureq::http::{Response, Uri, header};
use ureq::tls::{PemItem, RootCerts, TlsConfig};
use ureq::typestate::WithoutBody;
use ureq::unversioned::transport::DefaultConnector;
use ureq::{Agent, Body, Proxy, RequestBuilder};

const MOST_REDIRECTS: usize = 10;

/// How long a server may take to accept a connection, or to send anything more.
const LONGEST_SILENCE: Duration = Duration::from_secs(30);

const ACCEPT_ONTOLOGY: &str = "text/turtle, application/rdf+xml;q=0.9, \
    application/n-triples;q=0.8, application/ld+json;q=0.7, application/trig;q=0.6, \
    application/n-quads;q=0.6, */*;q=0.1";
const ACCEPT_CONTEXT: &str = "application/ld+json, application/json;q=0.9, */*;q=0.1";

/// The media types of RDF, each with the extension of its files.
const RDF_TYPES: [(&str, &str); 6] = [
    ("text/turtle", "ttl"),
    ("application/rdf+xml", "rdf"),
    ("application/n-triples", "nt"),
    ("application/ld+json", "jsonld"),
    ("application/trig", "trig"),
    ("application/n-quads", "nq"),
];

/// What one download may do.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub bytes: u64,
    /// For all its hops together.
    pub time: Duration,
    pub allows_private: bool,
}

/// What a server has sent.
pub struct Received {
    pub bytes: Arc<[u8]>,
    /// That of its media type, if it is one of RDF.
    pub extension: Option<&'static str>,
}

/// What one request leads to.
enum Hop {
    Arrived(Received),
    /// Another URL, which may be relative.
    Onward(String),
}

pub struct Client {
    limits: Limits,
    tls: TlsConfig,
}

impl Client {
    pub fn new(limits: Limits) -> Result<Self> {
        // ring lacks post-quantum key exchange, which public files do not need. The provider that
        // has it is a large C library, which every installation would have to build.
        #[allow(deprecated)]
        let provider = rustls::crypto::ring::default_provider();
        let tls = TlsConfig::builder()
            .root_certs(root_certificates()?)
            .unversioned_rustls_crypto_provider(Arc::new(provider))
            .build();
        Ok(Self { limits, tls })
    }

    pub fn get(&self, url: &str, kind: UrlKind) -> Result<Received, Failure> {
        let started = Instant::now();
        let mut url = Iri::parse(as_uri(url)).map_err(|_| Failure::BadUrl)?;
        for redirects in 0..=MOST_REDIRECTS {
            let time_left = self.limits.time.saturating_sub(started.elapsed());
            match self.request(&url, kind, time_left) {
                Ok(Hop::Arrived(received)) => return Ok(received),
                Ok(Hop::Onward(target)) => {
                    let next = url.resolve(&as_uri(&target));
                    url = next.map_err(|_| after_redirect(target, Failure::BadUrl))?;
                }
                Err(failure) if redirects == 0 => return Err(failure),
                Err(failure) => return Err(after_redirect(url.into_inner(), failure)),
            }
        }
        Err(Failure::TooManyRedirects(MOST_REDIRECTS))
    }

    fn request(&self, url: &Iri<String>, kind: UrlKind, time: Duration) -> Result<Hop, Failure> {
        let uri = self.allowed(url)?;
        let accept = match kind {
            UrlKind::Context => ACCEPT_CONTEXT,
            UrlKind::Import => ACCEPT_ONTOLOGY,
        };
        let request = self.prepare(uri, time)?;
        let response = request.header(header::ACCEPT, accept).call();
        let response = response.map_err(|error| self.failure(error))?;

        let status = response.status();
        if status.is_redirection()
            && let Some(target) = headers(&response, header::LOCATION).next()
        {
            return Ok(Hop::Onward(target.into()));
        }
        // The other statuses of success come with no body, or with a part of one.
        if !matches!(status.as_u16(), 200 | 203) {
            return Err(Failure::Status(status));
        }
        let media_type = headers(&response, header::CONTENT_TYPE).next();
        let extension = media_type.and_then(|media_type| extension_for(media_type, kind));
        if extension.is_none()
            && let Some(alternate) = headers(&response, header::LINK)
                .flat_map(link::alternates)
                .find(|alternate| extension_for(alternate.media_type, kind).is_some())
        {
            return Ok(Hop::Onward(alternate.target.into()));
        }
        let bytes = self.read(response.into_body())?.into();
        Ok(Hop::Arrived(Received { bytes, extension }))
    }

    /// The host is taken from the parsed form that the request will use, so the two cannot differ.
    fn allowed(&self, url: &Iri<String>) -> Result<Uri, Failure> {
        if !matches!(&*url.scheme().to_ascii_lowercase(), "http" | "https") {
            return Err(Failure::Scheme);
        }
        let uri: Uri = url.as_str().parse().map_err(|_| Failure::BadUrl)?;
        let host = uri.host().filter(|host| !host.is_empty());
        let host = host.ok_or(Failure::BadUrl)?;
        if !self.limits.allows_private {
            address::check_spelling(host)?;
        }
        Ok(uri)
    }

    /// A request for `uri`, which goes through the user's proxy if there is one.
    fn prepare(&self, uri: Uri, time: Duration) -> Result<RequestBuilder<WithoutBody>, Failure> {
        let proxy = proxy::for_uri(&uri).map_err(Failure::BadProxy)?;
        let config = self.config(proxy.clone(), time);
        let resolver = GuardedResolver {
            proxy: proxy.as_ref().map(|proxy| proxy.uri().clone()),
            allows_private: self.limits.allows_private,
        };
        let Some(proxy) = proxy.filter(|proxy| Forwarder::suits(proxy, &uri)) else {
            return Ok(Agent::with_parts(config, DefaultConnector::default(), resolver).get(uri));
        };
        let direct = self.config(None, time);
        let forwarder = Forwarder { proxy, direct };
        let authorization = forwarder.authorization();
        let request = Agent::with_parts(config, forwarder, resolver).get(uri);
        Ok(match authorization {
            Some(value) => request.header(header::PROXY_AUTHORIZATION, value),
            None => request,
        })
    }

    fn config(&self, proxy: Option<Proxy>, time: Duration) -> Config {
        Agent::config_builder()
            .user_agent(concat!("reason/", env!("CARGO_PKG_VERSION")))
            .tls_config(self.tls.clone())
            .proxy(proxy)
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_global(Some(time))
            .timeout_connect(Some(LONGEST_SILENCE))
            .timeout_per_read(Some(LONGEST_SILENCE))
            .build()
    }

    fn read(&self, body: Body) -> Result<Vec<u8>, Failure> {
        let most = self.limits.bytes;
        if body.content_length().is_some_and(|length| length > most) {
            return Err(Failure::TooLarge(most));
        }
        let mut bytes = Vec::new();
        let mut reader = body.into_reader().take(most.saturating_add(1));
        let count = reader.read_to_end(&mut bytes);
        if count.map_err(|error| self.failure(error.into()))? as u64 > most {
            return Err(Failure::TooLarge(most));
        }
        Ok(bytes)
    }

    fn failure(&self, error: ureq::Error) -> Failure {
        match error {
            ureq::Error::Timeout(ureq::Timeout::Global) => Failure::TooSlow(self.limits.time),
            ureq::Error::Timeout(_) => Failure::Silent(LONGEST_SILENCE),
            ureq::Error::Io(cause) => match cause.kind() {
                io::ErrorKind::UnexpectedEof | io::ErrorKind::ConnectionReset => Failure::Cut,
                _ => Failure::Connection(cause.to_string()),
            },
            ureq::Error::Other(cause) => match cause.downcast::<PrivateAddress>() {
                Ok(private) => Failure::Private(*private),
                Err(cause) => Failure::Connection(cause.to_string()),
            },
            other => Failure::Connection(other.to_string()),
        }
    }
}

fn after_redirect(url: String, failure: Failure) -> Failure {
    let failure = Box::new(failure);
    Failure::AfterRedirect { url, failure }
}

/// Mozilla's, unless `SSL_CERT_FILE` names others, as it does behind many a company's proxy.
fn root_certificates() -> Result<RootCerts> {
    let Some(path) = std::env::var_os("SSL_CERT_FILE").filter(|path| !path.is_empty()) else {
        return Ok(RootCerts::WebPki);
    };
    let pem = std::fs::read(&path).map_err(|cause| Cause::Read {
        file: format!("{}, which SSL_CERT_FILE names", path.display()),
        cause,
    })?;
    let certificates = ureq::tls::parse_pem(&pem).filter_map(|item| match item {
        Ok(PemItem::Certificate(certificate)) => Some(certificate),
        _ => None,
    });
    Ok(RootCerts::new_with_certs(&Vec::from_iter(certificates)))
}

fn headers(response: &Response<Body>, name: header::HeaderName) -> impl Iterator<Item = &str> {
    let values = response.headers().get_all(name).into_iter();
    values.filter_map(|value| str::from_utf8(value.as_bytes()).ok())
}

/// The extension for a file of `media_type`, if that is a type that this `kind` of URL should have.
fn extension_for(media_type: &str, kind: UrlKind) -> Option<&'static str> {
    let essence = media_type.split(';').next()?.trim().to_ascii_lowercase();
    match kind {
        UrlKind::Context if essence == "application/json" || essence.ends_with("+json") => {
            Some("jsonld")
        }
        UrlKind::Context => None,
        UrlKind::Import => Some(RDF_TYPES.iter().find(|(name, _)| *name == essence)?.1),
    }
}

/// `iri` as a request can carry it: without its fragment, and in printable ASCII.
fn as_uri(iri: &str) -> String {
    let mut uri = String::new();
    for byte in iri.bytes().take_while(|&byte| byte != b'#') {
        if byte.is_ascii_graphic() {
            uri.push(char::from(byte));
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}
