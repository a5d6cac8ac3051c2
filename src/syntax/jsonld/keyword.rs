//! The keywords of JSON-LD 1.1.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Base,
    Container,
    Context,
    Direction,
    Graph,
    Id,
    Import,
    Included,
    Index,
    Json,
    Language,
    List,
    Nest,
    None,
    Prefix,
    Propagate,
    Protected,
    Reverse,
    Set,
    Type,
    Value,
    Version,
    Vocab,
}

impl Keyword {
    /// The keyword that is spelled `text`, as in `@id`.
    pub fn parse(text: &str) -> Option<Self> {
        Some(match text.strip_prefix('@')? {
            "base" => Self::Base,
            "container" => Self::Container,
            "context" => Self::Context,
            "direction" => Self::Direction,
            "graph" => Self::Graph,
            "id" => Self::Id,
            "import" => Self::Import,
            "included" => Self::Included,
            "index" => Self::Index,
            "json" => Self::Json,
            "language" => Self::Language,
            "list" => Self::List,
            "nest" => Self::Nest,
            "none" => Self::None,
            "prefix" => Self::Prefix,
            "propagate" => Self::Propagate,
            "protected" => Self::Protected,
            "reverse" => Self::Reverse,
            "set" => Self::Set,
            "type" => Self::Type,
            "value" => Self::Value,
            "version" => Self::Version,
            "vocab" => Self::Vocab,
            _ => return None,
        })
    }

    /// Whether it means something as a key outside a context.
    pub fn is_key_of_data(self) -> bool {
        !matches!(
            self,
            Self::Base
                | Self::Container
                | Self::Import
                | Self::Json
                | Self::None
                | Self::Prefix
                | Self::Propagate
                | Self::Protected
                | Self::Version
                | Self::Vocab
        )
    }
}

/// Whether `text` is `@` and letters, and still no keyword. JSON-LD keeps such words for later
/// versions, and passes over them.
pub fn is_reserved(text: &str) -> bool {
    let Some(word) = text.strip_prefix('@') else {
        return false;
    };
    !word.is_empty()
        && word.bytes().all(|byte| byte.is_ascii_alphabetic())
        && Keyword::parse(text).is_none()
}
