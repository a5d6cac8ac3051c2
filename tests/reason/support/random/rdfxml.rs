//! Random RDF/XML that uses the whole grammar but for XML literals.
//!
//! A document is spelled twice. The plain spelling has only what oxrdfxml reads correctly. The
//! varied one means the same, and has entities, references, CDATA, comments and other white space.

use super::one_in;
use fastrand::Rng;
use std::fmt::Write;

const NAMESPACES: &str = "xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
    xmlns:its='http://www.w3.org/2005/11/its' xmlns='urn:default:' rdf:version='1.2'";
const REFERENCES: [&str; 9] = [
    "",
    "#a",
    "b",
    "../c?d=é&e",
    "/f/./g",
    "//host:80/h",
    "urn:i",
    "http://example.org/a/long/path#j",
    "http://example.org/a/../long/k%20l",
];
const TEXTS: [&str; 7] = ["", " ", "a", " two words ", "<&>", "\"é\\'😀", "]]"];
const MAX_DEPTH: usize = 4;

/// Two spellings of one document.
pub struct Spellings {
    pub plain: String,
    pub varied: String,
}

/// A document whose outermost node has so many properties, each with a small tree as its value.
pub fn rdfxml(random: &mut Rng, property_count: usize) -> Spellings {
    let mut writer = Writer {
        random,
        plain: String::new(),
        varied: String::new(),
        declarations: String::new(),
        count: 0,
    };
    writer.markup("<rdf:Description><wrapper rdf:ID='outer' rdf:parseType='Collection'><Member>");
    for _ in 0..property_count {
        writer.property(0);
    }
    writer.markup("</Member></wrapper></rdf:Description>");
    writer.node(0);
    let plain = format!(
        "<rdf:RDF {NAMESPACES} xmlns:e='urn:e:'>{}</rdf:RDF>",
        writer.plain
    );
    let varied = format!(
        "<?xml version='1.0'?>\r\n<!DOCTYPE rdf:RDF [<!ATTLIST rdf:RDF xmlns:e CDATA 'urn:e:'>{}]>\
         <rdf:RDF {NAMESPACES}>{}</rdf:RDF>\n",
        writer.declarations, writer.varied
    );
    Spellings { plain, varied }
}

struct Writer<'a> {
    random: &'a mut Rng,
    plain: String,
    varied: String,
    /// The entities of the varied spelling.
    declarations: String,
    count: usize,
}

impl Writer<'_> {
    /// No name is used twice. That tells the blank nodes apart, so graphs are quick to compare.
    fn fresh_name(&mut self, stem: &str) -> String {
        self.count += 1;
        format!("{stem}{}", self.count)
    }

    fn element_name(&mut self) -> String {
        let stem = self.choose(&["e:n", "e:é-", "n"]);
        self.fresh_name(stem)
    }

    fn choose(&mut self, choices: &[&'static str]) -> &'static str {
        self.random.choice(choices).unwrap()
    }

    fn markup(&mut self, text: &str) {
        self.plain += text;
        self.varied += text;
    }

    fn gap(&mut self) {
        let gap = self.choose(&["", "\n  ", "\r\n\t", "<!-- <a> -->", "<?a <b> ?>"]);
        self.varied += gap;
    }

    fn characters(&mut self, text: &str) {
        let escaped = escape(text);
        self.plain += &escaped;
        match self.random.u8(..4) {
            0 => {
                let references = text.chars().map(|c| format!("&#x{:X};", u32::from(c)));
                self.varied.extend(references);
            }
            1 => {
                let name = self.fresh_name("entity");
                let value = escaped.replace('%', "&#37;");
                write!(self.declarations, "<!ENTITY {name} '{value}'>").unwrap();
                write!(self.varied, "&{name};").unwrap();
            }
            _ => self.varied += &escaped,
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        let (space, quote) = (self.choose(&["", " ", "\n"]), self.choose(&["'", "\""]));
        write!(self.plain, " {name}=\"").unwrap();
        write!(self.varied, " {space}{name}{space}={space}{quote}").unwrap();
        self.characters(value);
        self.plain += "\"";
        self.varied += quote;
    }

    fn one_of(&mut self, name: &str, values: &[&'static str]) {
        let value = self.choose(values);
        self.attribute(name, value);
    }

    fn sometimes(&mut self, name: &str, values: &[&'static str]) {
        if one_in(self.random, 6) {
            self.one_of(name, values);
        }
    }

    fn identifier(&mut self) {
        let id = self.fresh_name("id");
        self.attribute("rdf:ID", &id);
    }

    fn start(&mut self, name: &str) {
        self.gap();
        self.markup(&format!("<{name}"));
        self.sometimes("xml:base", &["http://base/a/b", "http://base/c/d/#e"]);
        self.sometimes("xml:lang", &["en", "de-CH"]);
        self.sometimes("xmlns:e", &["urn:other:", "http://example.org/namespace#"]);
    }

    fn property_attribute(&mut self) {
        let name = self.fresh_name("e:attribute");
        self.one_of(&name, &TEXTS);
        self.sometimes("rdf:type", &REFERENCES);
    }

    /// Ends a start tag, and writes up to three children and the end tag.
    fn children(&mut self, name: &str, depth: usize, child: fn(&mut Self, usize)) {
        self.markup(">");
        for _ in 0..self.random.usize(..=3.min(MAX_DEPTH - depth)) {
            child(self, depth + 1);
        }
        self.gap();
        self.markup(&format!("</{name}>"));
    }

    fn node(&mut self, depth: usize) {
        let is_typed = self.random.bool();
        let name = if is_typed {
            self.element_name()
        } else {
            "rdf:Description".into()
        };
        self.start(&name);
        match self.random.u8(..4) {
            0 => self.one_of("rdf:about", &REFERENCES),
            1 => self.one_of("rdf:nodeID", &["a", "b1", "é"]),
            2 => self.identifier(),
            _ => {}
        }
        if !is_typed {
            self.property_attribute();
        }
        self.children(&name, depth, Self::property);
    }

    fn property(&mut self, depth: usize) {
        let name = if one_in(self.random, 5) {
            "rdf:li".into()
        } else {
            self.element_name()
        };
        self.start(&name);
        if one_in(self.random, 8) {
            self.identifier();
        }
        self.sometimes("rdf:annotation", &REFERENCES);
        self.sometimes("rdf:annotationNodeID", &["a", "c"]);
        match self.random.u8(..8) {
            0 => {
                self.attribute("rdf:parseType", "Resource");
                return self.children(&name, depth, Self::property);
            }
            1 => {
                self.attribute("rdf:parseType", "Collection");
                return self.children(&name, depth, Self::node);
            }
            2 => {
                self.attribute("rdf:parseType", "Triple");
                self.markup("><rdf:Description rdf:nodeID='a'><quoted");
                self.literal();
                self.markup("</quoted></rdf:Description>");
            }
            3 => {
                self.markup(">");
                self.node(depth);
                self.gap();
            }
            4 | 5 => return self.empty_property(),
            _ => self.literal(),
        }
        self.markup(&format!("</{name}>"));
    }

    fn empty_property(&mut self) {
        match self.random.u8(..3) {
            0 => self.one_of("rdf:resource", &REFERENCES),
            1 => self.one_of("rdf:nodeID", &["a", "b1"]),
            _ => {}
        }
        if self.random.bool() {
            self.property_attribute();
        }
        self.markup("/>");
    }

    /// Ends a start tag, and writes a text.
    fn literal(&mut self) {
        self.sometimes("rdf:datatype", &REFERENCES);
        self.sometimes("its:dir", &["ltr", "rtl"]);
        self.markup(">");
        for _ in 0..self.random.u8(..3) {
            let text = self.choose(&TEXTS);
            if one_in(self.random, 4) {
                self.plain += &escape(text);
                write!(self.varied, "<!-- --><![CDATA[{text}]]>").unwrap();
            } else {
                self.characters(text);
            }
        }
    }
}

fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;");
    let text = text.replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;").replace('\'', "&apos;")
}
