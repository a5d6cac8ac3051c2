//! The rule syntax of Apache Jena's general purpose reasoner. It is only written.

use super::rule::{WrittenHead, WrittenRule, spell};

pub fn write(rule: &WrittenRule) -> String {
    let name = &rule.name;
    let body = spell(&rule.body, ") (");
    if matches!(rule.head, WrittenHead::False) {
        format!("# A clash, which has no head: ({body})\n")
    } else if rule.body.is_empty() {
        format!(
            "[{name}: ->\n    ({})]\n",
            spell(rule.conclusions(), ")\n    (")
        )
    } else {
        format!(
            "[{name}: ({body}) -> ({})]\n",
            spell(rule.conclusions(), ") (")
        )
    }
}
