//! A JSON value in memory, in which every part knows where it stood.
//!
//! A tree is a flat list of tokens in the order of the text, so building one takes no allocation
//! for each value. `{"a": [1], "b": 2}` is the six tokens object, `a`, array, `1`, `b`, `2`.

use std::fmt::Write;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Null,
    Boolean,
    Number,
    /// A string value, or a key.
    String,
    Array,
    Object,
    /// An array that may be huge, and whose items are therefore read into trees of their own.
    Gap,
}

#[derive(Clone)]
pub(super) struct Token {
    pub kind: Kind,
    /// Where a scalar is in the tree's `texts`.
    pub text: Range<usize>,
    /// How many tokens the value has, this one included.
    pub size: usize,
    /// The byte of the input at which it starts.
    pub offset: usize,
    pub line: u64,
}

#[derive(Default)]
pub struct Tree {
    pub(super) tokens: Vec<Token>,
    /// The texts of all scalars, with their escapes resolved.
    pub(super) texts: String,
}

impl Tree {
    pub fn root(&self) -> Json<'_> {
        self.at(0)
    }

    /// The value that has this [`Json::index`].
    pub fn at(&self, index: usize) -> Json<'_> {
        Json { tree: self, index }
    }

    /// Makes all tokens so far part of the array or object at `index`.
    pub(super) fn close(&mut self, index: usize) {
        self.tokens[index].size = self.tokens.len() - index;
    }
}

/// One value of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Json<'a> {
    tree: &'a Tree,
    index: usize,
}

/// A key of an object, with its value.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub key: Json<'a>,
    pub value: Json<'a>,
}

impl<'a> Json<'a> {
    fn token(self) -> &'a Token {
        &self.tree.tokens[self.index]
    }

    pub fn kind(self) -> Kind {
        self.token().kind
    }

    /// Its position in its tree.
    pub fn index(self) -> usize {
        self.index
    }

    /// The byte of the input at which it starts.
    pub fn offset(self) -> usize {
        self.token().offset
    }

    pub fn line(self) -> u64 {
        self.token().line
    }

    /// What a string holds, or how another scalar is written. For other values it is empty.
    pub fn text(self) -> &'a str {
        &self.tree.texts[self.token().text.clone()]
    }

    pub fn is_null(self) -> bool {
        self.kind() == Kind::Null
    }

    pub fn as_str(self) -> Option<&'a str> {
        (self.kind() == Kind::String).then(|| self.text())
    }

    pub fn as_bool(self) -> Option<bool> {
        (self.kind() == Kind::Boolean).then(|| self.text() == "true")
    }

    /// The values from token `first` to the end of this one.
    fn values_from(self, first: usize) -> Values<'a> {
        Values {
            tree: self.tree,
            next: first,
            end: self.index + self.token().size,
        }
    }

    /// The items of an array. Any other value is its own only item, as nearly everywhere in JSON-LD.
    pub fn items(self) -> Values<'a> {
        match self.kind() {
            Kind::Array => self.values_from(self.index + 1),
            _ => self.values_from(self.index),
        }
    }

    /// The members of an object, in order and with any repeated keys.
    pub fn members(self) -> impl Iterator<Item = Member<'a>> {
        debug_assert_eq!(self.kind(), Kind::Object);
        let mut keys_and_values = self.values_from(self.index + 1);
        std::iter::from_fn(move || {
            let key = keys_and_values.next()?;
            let value = keys_and_values.next()?;
            Some(Member { key, value })
        })
    }

    /// The last value of `key`, if this is an object that has one.
    pub fn get(self, key: &str) -> Option<Self> {
        if self.kind() != Kind::Object {
            return None;
        }
        let with_key = self.members().filter(|member| member.key.text() == key);
        Some(with_key.last()?.value)
    }

    /// This value and all keys and values inside it, in the order of the text.
    fn parts(self) -> impl Iterator<Item = Self> {
        (0..self.token().size).map(move |index| self.part(index))
    }

    /// The values of `key` at any depth, but for those inside another of them.
    pub fn outermost_values_of(self, key: &str) -> Vec<Self> {
        let mut found = Vec::new();
        let mut unvisited = vec![self];
        while let Some(value) = unvisited.pop() {
            match value.kind() {
                Kind::Array => unvisited.extend(value.items()),
                Kind::Object => {
                    for member in value.members() {
                        let list = if member.key.text() == key {
                            &mut found
                        } else {
                            &mut unvisited
                        };
                        list.push(member.value);
                    }
                }
                _ => {}
            }
        }
        found.sort_unstable_by_key(|value| value.index);
        found
    }

    /// The part that has `index` in a [copy](Self::to_tree) of this value.
    pub fn part(self, index: usize) -> Self {
        self.tree.at(self.index + index)
    }

    /// A copy that outlives this value's tree.
    pub fn to_tree(self) -> Tree {
        let mut copy = Tree::default();
        for part in self.parts() {
            let start = copy.texts.len();
            copy.texts.push_str(part.text());
            copy.tokens.push(Token {
                text: start..copy.texts.len(),
                ..*part.token()
            });
        }
        copy
    }

    /// A text that two values share exactly if they are written alike, but for space and escapes.
    pub fn fingerprint(self) -> String {
        let mut fingerprint = String::new();
        for part in self.parts() {
            let (kind, size, text) = (part.kind() as u8, part.token().size, part.text());
            // Writing to a string cannot fail.
            let _ = write!(fingerprint, "{kind},{size},{}:{text}", text.len());
        }
        fingerprint
    }
}

/// Values that follow one another in a tree.
#[derive(Clone)]
pub struct Values<'a> {
    tree: &'a Tree,
    next: usize,
    end: usize,
}

impl Values<'_> {
    pub fn is_empty(&self) -> bool {
        self.next == self.end
    }
}

impl<'a> Iterator for Values<'a> {
    type Item = Json<'a>;

    fn next(&mut self) -> Option<Json<'a>> {
        if self.is_empty() {
            return None;
        }
        let value = self.tree.at(self.next);
        self.next += value.token().size;
        Some(value)
    }
}
