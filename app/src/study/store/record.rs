//! What a session was run with, kept beside its trials.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::files::user_file;
use crate::study::plan::Plan;

const LONGEST_CODE: usize = 24;

/// A participant's pseudonym: letters, digits, `-` and `_`. That makes it safe in a file name, and keeps out full
/// names, addresses and spreadsheet formulas.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Code(String);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub format_version: u32,
    pub release: String,
    pub participant: Code,
    /// The value of `--simulate`, or `None` for a person.
    pub simulated: Option<String>,
    pub seed: u64,
    /// The row of the Latin square.
    pub turn: usize,
    pub plan: Plan,
    /// All else that shapes the pictures.
    pub setup: Value,
}

#[derive(Deserialize)]
struct Header {
    format_version: u32,
}

impl Record {
    pub fn load(path: &Path) -> Result<Self> {
        let read = || {
            let text = user_file::read_small_text(path, "study's record")?;
            super::check_version(serde_json::from_str::<Header>(&text)?.format_version)?;
            anyhow::Ok(serde_json::from_str(&text)?)
        };
        read().with_context(|| path.display().to_string())
    }

    /// A phrase for each way in which the plan or the setup is not that of `earlier`.
    pub fn differences(&self, earlier: &Self) -> Vec<String> {
        let [now, then] = [self, earlier].map(|record| {
            let mut leaves = BTreeMap::new();
            flatten("", &serde_json::to_value(&record.plan).unwrap_or_default(), &mut leaves);
            flatten("", &record.setup, &mut leaves);
            // Every trial sets this itself, and releases differ in how a preset fills it in.
            leaves.remove("settings.stereo.sigma_dominant");
            leaves
        });
        let keys: BTreeSet<_> = now.keys().chain(then.keys()).collect();
        let changed = |key: &String| {
            let [new, old] = [&now, &then].map(|leaves| leaves.get(key).map_or("unset", String::as_str));
            (new != old).then(|| format!("{key} was {old} and is now {new}"))
        };
        keys.into_iter().filter_map(changed).collect()
    }
}

fn flatten(name: &str, value: &Value, leaves: &mut BTreeMap<String, String>) {
    match value {
        Value::Object(members) => {
            members.iter().for_each(|(key, value)| flatten(format!("{name}.{key}").trim_matches('.'), value, leaves))
        }
        Value::Null => {}
        _ => _ = leaves.insert(name.to_owned(), value.to_string()),
    }
}

impl Code {
    pub fn numbered(number: usize, is_simulated: bool) -> Self {
        Self(format!("{}{number:02}", if is_simulated { "sim" } else { "p" }))
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        text.to_owned().try_into()
    }
}

impl TryFrom<String> for Code {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let is_code = text.starts_with(|first: char| first.is_ascii_alphanumeric())
            && text.len() <= LONGEST_CODE
            && text.chars().all(|character| character.is_ascii_alphanumeric() || "-_".contains(character));
        is_code.then_some(Self(text)).ok_or_else(|| {
            format!(
                "expected a code such as p07: a letter or digit, then letters, digits, - or _, {LONGEST_CODE} at most"
            )
        })
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
