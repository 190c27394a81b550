//! Unicode mathematics as the LaTeX that it stands for.

use crate::input::{Cursor, Input};
use crate::lexer::Lexer;
use crate::{Token, TokenKind};

const SUPERSCRIPTS: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵏᵐˣᵗ", "0123456789+-()nikmxt"];
const SUBSCRIPTS: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₙᵢⱼₖₘₐₓ", "0123456789+-()nijkmax"];

/// The names of U+0391 to U+03A9, and in lower case of U+03B1 to U+03C9.
const GREEK: [&str; 25] = [
    "Alpha", "Beta", "Gamma", "Delta", "Epsilon", "Zeta", "Eta", "Theta", "Iota", "Kappa",
    "Lambda", "Mu", "Nu", "Xi", "Omicron", "Pi", "Rho", "Varsigma", "Sigma", "Tau", "Upsilon",
    "Phi", "Chi", "Psi", "Omega",
];

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("∫", r"\int"), ("∬", r"\iint"), ("∭", r"\iiint"), ("∮", r"\oint"), ("∑", r"\sum"), ("∏", r"\prod"),
    ("‐‑‒–﹣", "-"), ("·⋅∙•・", r"\cdot"), ("×⨯", r"\times"), ("÷", r"\div"), ("∗", "*"), ("∕⁄", "/"),
    ("±", r"\pm"), ("∓", r"\mp"), ("∘", r"\circ"), ("°", r"^\circ"), ("′’", "'"), ("″", "''"),
    ("≤⩽≦", r"\leq"), ("≥⩾≧", r"\geq"), ("≠", r"\neq"), ("≈", r"\approx"), ("≡", r"\equiv"),
    ("≐", r"\doteq"), ("≃", r"\simeq"), ("≅", r"\cong"), ("∼", r"\sim"), ("≔", ":="), ("≕", "=:"),
    ("≟", r"\stackrel{?}{=}"), ("≝≜", r"\triangleq"), ("≪", r"\ll"), ("≫", r"\gg"), ("∝", r"\propto"),
    ("→⟶", r"\to"), ("←", r"\leftarrow"), ("↦", r"\mapsto"), ("⇒⟹", r"\Rightarrow"),
    ("⇐⟸", r"\Leftarrow"), ("⇔⟺", r"\Leftrightarrow"), ("↔", r"\leftrightarrow"),
    ("∞", r"\infty"), ("∂𝜕", r"\partial"), ("∇", r"\nabla"), ("∆", r"\Delta"), ("µ", r"\mu"),
    ("ϵ𝜖", r"\epsilon"), ("ε", r"\varepsilon"), ("ϕ𝜙", r"\phi"), ("φ", r"\varphi"), ("ϑ", r"\vartheta"),
    ("ϱ", r"\varrho"), ("\u{2126}", r"\Omega"), ("ℓ", r"\ell"), ("ℏ", r"\hbar"), ("ℎ", "h"),
    ("ⅆ", r"\mathrm{d}"), ("ⅇℯ", r"\mathrm{e}"), ("ⅈ", r"\mathrm{i}"),
    ("ℝ", r"\mathbb{R}"), ("ℕ", r"\mathbb{N}"), ("ℤ", r"\mathbb{Z}"), ("ℚ", r"\mathbb{Q}"),
    ("ℂ", r"\mathbb{C}"), ("∈∊", r"\in"), ("∉", r"\notin"), ("⊂", r"\subset"), ("⊆", r"\subseteq"),
    ("∪", r"\cup"), ("∩", r"\cap"), ("∖", r"\setminus"), ("∅", r"\emptyset"), ("∀", r"\forall"),
    ("∃", r"\exists"), ("∧", r"\land"), ("∨", r"\lor"), ("¬", r"\neg"), ("∴", r"\therefore"),
    ("∵", r"\because"), ("…", r"\ldots"), ("⋯", r"\cdots"), ("∣│", "|"), ("‖∥", r"\|"),
    ("⟨〈", r"\langle"), ("⟩〉", r"\rangle"), ("⌊", r"\lfloor"), ("⌋", r"\rfloor"), ("⌈", r"\lceil"),
    ("⌉", r"\rceil"), ("。", "."), ("、", ","), ("｛", r"\{"), ("｝", r"\}"),
    ("½", r"\frac{1}{2}"), ("⅓", r"\frac{1}{3}"), ("⅔", r"\frac{2}{3}"), ("¼", r"\frac{1}{4}"),
    ("¾", r"\frac{3}{4}"), ("⅕", r"\frac{1}{5}"), ("⅙", r"\frac{1}{6}"), ("⅛", r"\frac{1}{8}"),
    // Invisible operators and the soft hyphen.
    ("\u{2061}\u{2062}\u{2063}\u{ad}", ""),
];

/// Puts the tokens for `character` in front of the input, if it is mathematics.
pub fn translate(character: char, token: Token, input: &mut Input) -> bool {
    input.last = token.span;
    for (sign, alphabet) in [('^', SUPERSCRIPTS), ('_', SUBSCRIPTS)] {
        let plain = |token: Token| {
            let TokenKind::Char(small) = token.kind else { return None };
            let index = alphabet[0].chars().position(|it| it == small)?;
            Some(Token {
                kind: TokenKind::Char(alphabet[1].chars().nth(index)?),
                from_macro: true,
                ..token
            })
        };
        if let Some(first) = plain(token) {
            let mut script = vec![first];
            script.extend(std::iter::from_fn(|| input.take(|cursor| plain(cursor.next()?))));
            push_group(input, &script);
            input.push(&[first.with(TokenKind::Char(sign))]);
            return true;
        }
    }
    let latex = match character {
        '√' | '∛' | '∜' => {
            if let Some(radicand) = input.take(radicand) {
                push_group(input, &radicand);
            }
            format!("\\sqrt{}", ["", "[3]", "[4]"][character as usize - '√' as usize])
        }
        _ => match spelling(character) {
            Some(latex) => latex,
            None => return false,
        },
    };
    let kinds: Vec<TokenKind> = Lexer::new(&latex).map(|it| it.kind).collect();
    let from_macro = token.from_macro || kinds.len() > 1;
    input.pending.extend(kinds.into_iter().rev().map(|kind| Token { kind, from_macro, ..token }));
    // A preamble may define a command as the character, and the two would never end.
    input.spend(1);
    true
}

fn spelling(character: char) -> Option<String> {
    if let Some((_, latex)) = SYMBOLS.iter().find(|(all, _)| all.contains(character)) {
        return Some((*latex).to_owned());
    }
    let from = |first: char| character as u32 - first as u32;
    let shifted = |first: char, plain: char| char::from_u32(plain as u32 + from(first));
    Some(match character {
        'Α'..='Ω' => format!("\\{}", GREEK[from('Α') as usize]),
        'α'..='ω' => format!("\\{}", GREEK[from('α') as usize].to_lowercase()),
        '𝐴'..='𝑍' => shifted('𝐴', 'A')?.into(),
        '𝑎'..='𝑧' => shifted('𝑎', 'a')?.into(),
        '𝛢'..='𝛺' => shifted('𝛢', 'Α')?.into(),
        '𝛼'..='𝜔' => shifted('𝛼', 'α')?.into(),
        '！'..='～' => shifted('！', '!').filter(|plain| !"#$%&\\".contains(*plain))?.into(),
        _ => return None,
    })
}

/// After `√`, people write a whole number or round brackets where TeX wants braces.
fn radicand(cursor: &mut Cursor) -> Option<Vec<Token>> {
    let is_digit = |token: &Token| matches!(token.kind, TokenKind::Char('0'..='9'));
    cursor.between('(', ')').or_else(|| {
        let digits = std::iter::from_fn(|| cursor.attempt(|ahead| ahead.next().filter(is_digit)));
        Some(digits.collect::<Vec<_>>()).filter(|digits| !digits.is_empty())
    })
}

fn push_group(input: &mut Input, content: &[Token]) {
    let (Some(first), Some(last)) = (content.first(), content.last()) else { return };
    let span = last.span.cover(input.last);
    input.push(&[Token { kind: TokenKind::Close, span, from_macro: true }]);
    input.push(content);
    input.push(&[Token { kind: TokenKind::Open, from_macro: true, ..*first }]);
}
