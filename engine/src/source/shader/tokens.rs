//! Questions about a user's WGSL that its tokens answer, even if it does not parse. The lexer is wesl's.

use wgsl_parse::lexer::{Lexer, Token};

use super::Place;

fn tokens(wgsl: &str) -> Vec<(Place, Token)> {
    Lexer::new(wgsl).flatten().map(|(start, token, _)| (Place(start), token)).collect()
}

/// The start of the first expression with more than `limit` tokens.
pub(super) fn first_long_expression(wgsl: &str, limit: usize) -> Option<Place> {
    use Token::{SymBraceLeft, SymBraceRight, SymComma, SymSemicolon};
    let tokens = tokens(wgsl);
    let mut expressions =
        tokens.split(|(_, token)| matches!(token, SymSemicolon | SymComma | SymBraceLeft | SymBraceRight));
    expressions.find(|expression| expression.len() > limit).map(|long| long[0].0)
}

pub(super) fn reads_member(wgsl: &str, member: &str) -> bool {
    tokens(wgsl)
        .windows(2)
        .any(|pair| matches!(pair, [(_, Token::SymPeriod), (_, Token::Ident(name))] if name == member))
}
