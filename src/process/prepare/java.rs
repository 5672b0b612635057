//! Reads the names that `javac` and `java` insist on from a Java source file.

use std::sync::LazyLock;

use regex::Regex;

/// The names that a file declares.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Names {
    pub package: Option<String>,
    /// The file must be named after this.
    pub public_class: Option<String>,
    /// The class with `main`, as `Outer$Inner` if it is nested.
    pub main_class: Option<String>,
}

pub fn names(source: &str) -> Names {
    static TOKEN: LazyLock<Regex> = LazyLock::new(|| {
        let pattern = r#"//.*|/\*(?s:.*?)\*/|"""(?s:\\.|.)*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\w$.]+|[{}();]"#;
        Regex::new(pattern).expect("the pattern is valid")
    });
    let tokens: Vec<&str> = TOKEN
        .find_iter(source)
        .map(|token| token.as_str())
        .filter(|token| !token.starts_with(['/', '"', '\'']))
        .collect();
    let mut names = Names::default();
    // One entry for each open brace: the class that it belongs to, if any.
    let mut scopes: Vec<Option<&str>> = Vec::new();
    let (mut declared, mut is_public) = (None, false);
    let mut mains = Vec::new();
    for at in 0..tokens.len() {
        match tokens[at..] {
            ["package", name, ..] if scopes.is_empty() => names.package = Some(name.to_owned()),
            ["public", ..] => is_public = true,
            ["class" | "interface" | "enum", name, ..] | ["record", name, "(", ..] => {
                declared = Some(name);
                if is_public && scopes.is_empty() {
                    names.public_class.get_or_insert_with(|| name.to_owned());
                }
            }
            ["void", "main", "(", ..] => mains.push(
                scopes
                    .iter()
                    .flatten()
                    .copied()
                    .collect::<Vec<_>>()
                    .join("$"),
            ),
            ["{", ..] => (is_public, ()) = (false, scopes.push(declared.take())),
            ["}", ..] => (is_public, _) = (false, scopes.pop()),
            _ => {}
        }
    }
    let public_main = mains
        .iter()
        .find(|class| Some(*class) == names.public_class.as_ref());
    names.main_class = public_main
        .or(mains.first())
        .filter(|class| !class.is_empty())
        .cloned();
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ignores_comments_and_strings() {
        let names = names(
            r#"// public class Old {
            package a.b;
            class Helper { public int x; String s = "} public class Text {"; char c = '}'; }
            class Other { Object o = Other.class; }
            public final class Real { /* void main( */ static class In { public static void main(String[] a) {} } }"#,
        );
        let expected = ["a.b", "Real", "Real$In"].map(|name| Some(name.to_owned()));
        assert_eq!(
            [names.package, names.public_class, names.main_class],
            expected
        );
    }
}
