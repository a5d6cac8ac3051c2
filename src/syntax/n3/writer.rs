//! Writes a rule in N3.

use crate::syntax::rule::{WrittenHead, WrittenRule, spell};

pub fn write(rule: &WrittenRule) -> String {
    let body = spell(&rule.body, " . ");
    if matches!(rule.head, WrittenHead::False) {
        format!("{{ {body} }} => false .\n")
    } else if rule.body.is_empty() {
        format!(
            "{{ }} => {{\n    {}\n}} .\n",
            spell(rule.conclusions(), " .\n    ")
        )
    } else {
        format!(
            "{{ {body} }} => {{ {} }} .\n",
            spell(rule.conclusions(), " . ")
        )
    }
}
