use std::fmt;

/// Of a longer line, only the start is quoted.
const MAX_QUOTED_CHARACTERS: usize = 160;

/// Why a shader cannot be used. It prints as `name:line:column: message`, with the line's text below.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ShaderError {
    /// The shader's path, or the name it was given.
    pub name: String,
    /// The line and the column, both from 1, if the fault has a place.
    pub position: Option<(usize, usize)>,
    /// What is wrong.
    pub message: String,
    quoted: String,
}

impl ShaderError {
    pub(super) fn new(name: &str, message: impl Into<String>) -> Self {
        Self { name: name.to_owned(), position: None, message: message.into(), quoted: String::new() }
    }
}

impl fmt::Display for ShaderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, position, message, quoted } = self;
        match position {
            Some((line, column)) => write!(f, "{name}:{line}:{column}: {message}\n{line:>4} | {quoted}"),
            None => write!(f, "{name}: {message}"),
        }
    }
}

/// A count of bytes from the start of a [`Text`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Place(pub usize);

/// The user's own WGSL, with `\n` ending each line.
#[derive(Clone, Debug)]
pub(super) struct Text {
    pub name: String,
    pub wgsl: String,
}

impl Text {
    pub fn fault(&self, place: Option<Place>, message: impl Into<String>) -> ShaderError {
        let mut error = ShaderError::new(&self.name, message);
        if let Some(before) = place.and_then(|place| self.wgsl.get(..place.0)) {
            let start = before.rfind('\n').map_or(0, |end| end + 1);
            error.position = Some((before.matches('\n').count() + 1, before[start..].chars().count() + 1));
            let line = self.wgsl[start..].lines().next().unwrap_or_default().trim();
            let printable = |character: char| if character.is_control() { ' ' } else { character };
            error.quoted = line.chars().take(MAX_QUOTED_CHARACTERS).map(printable).collect();
        }
        error
    }
}
