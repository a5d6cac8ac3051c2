//! What to tell people whose file is not RDF: what it is, and how to get RDF from it.

pub const HTML: &str = "this is an HTML page, not RDF. If you downloaded it, ask for the data: \
    curl -L -H 'Accept: text/turtle, application/rdf+xml' URL";
pub const OWL_XML: &str = "this is OWL/XML, which is not RDF. \
    Save it as Turtle or RDF/XML in Protégé, or run: robot convert --input FILE --output out.ttl";
pub const OWL_FUNCTIONAL: &str = "this is OWL functional syntax, which is not RDF. \
    Save it as Turtle in Protégé, or run: robot convert --input FILE --output out.ttl";
pub const MANCHESTER: &str = "this is OWL Manchester syntax, which is not RDF. \
    Save it as Turtle in Protégé, or run: robot convert --input FILE --output out.ttl";
pub const OBO: &str = "this is an OBO file, which is not RDF. \
    Convert it: robot convert --input FILE --output out.ttl";
pub const SPARQL_RESULTS: &str =
    "this is a table of SPARQL results, not a graph. Run a CONSTRUCT query";
pub const TRIX: &str = "this is TriX. Convert it: riot --output=nquads FILE";
pub const HDT: &str = "this is an HDT file. Convert it: hdt2rdf FILE out.nt";
pub const TABLE: &str =
    "this looks like a CSV or TSV table, not RDF. Map it to RDF first, with CSVW or RML";
pub const GIT_LFS: &str = "this is a Git LFS pointer, not the data. Fetch the file: git lfs pull";
pub const ZIP: &str =
    "this is a zip archive. Unpack it, or pipe one member in: unzip -p FILE MEMBER";
pub const SEVEN_ZIP: &str = "this is a 7z archive. Unpack it first";
pub const TAR: &str = "this is a tar archive. Unpack it, or pipe its members in: tar -xOf FILE";
pub const PDF: &str = "this is a PDF document, not RDF. For its metadata: exiftool -xmp -b FILE";
pub const PNG: &str = "this is a PNG image, not RDF. For its metadata: exiftool -xmp -b FILE";
pub const JPEG: &str = "this is a JPEG image, not RDF. For its metadata: exiftool -xmp -b FILE";
pub const BINARY: &str = "this is a binary file, not RDF";
