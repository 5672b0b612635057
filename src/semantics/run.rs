//! An ordinary trace: one run of a program.

use std::fmt;
use std::str::FromStr;

use super::{show_input, show_line};
use crate::ir::{Input, Int};

/// An ordinary trace with neighbouring outputs fused: the paper's normalisation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub inputs: Vec<Input>,
    /// The text before each input, and then the text after the last.
    pub blocks: Vec<String>,
    /// Whether it ends by waiting for one more input, not by stopping.
    pub waiting: bool,
}

/// Shows each line of a block as one step, and a last wait as `?…`.
impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, block) in self.blocks.iter().enumerate() {
            block
                .lines()
                .try_for_each(|line| write!(f, "!{} ", show_line(line)))?;
            if let Some(input) = self.inputs.get(index) {
                write!(f, "?{} ", show_input(input))?;
            }
        }
        f.write_str(if self.waiting { "?…" } else { "stop" })
    }
}

impl FromStr for Run {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut run = Self {
            inputs: Vec::new(),
            blocks: Vec::new(),
            waiting: false,
        };
        let mut block = String::new();
        let mut rest = text.trim();
        while rest != "stop" {
            let word = rest
                .split_whitespace()
                .next()
                .ok_or("a trace ends with `stop`")?;
            let (input, after) = match rest.split_at_checked(1) {
                _ if word == "?eof" => (Some(Input::End), &rest[word.len()..]),
                Some((mark @ ("?" | "!"), step)) => {
                    let (line, after) = take_line(step).ok_or_else(|| {
                        format!("after `{mark}` comes an integer or a JSON string, as in {mark}7 or {mark}\"a b\", but the step is {word:?}")
                    })?;
                    if mark == "!" {
                        block.extend([&line, "\n"]);
                    }
                    ((mark == "?").then_some(Input::Line(line)), after)
                }
                _ if word == "stop" => return Err("nothing may follow `stop`".to_string()),
                _ => {
                    return Err(format!(
                        "each step starts with `?` for input or `!` for output, but one is {word:?}"
                    ));
                }
            };
            if let Some(input) = input {
                run.inputs.push(input);
                run.blocks.push(std::mem::take(&mut block));
            }
            rest = after.trim_start();
        }
        run.blocks.push(block);
        Ok(run)
    }
}

/// The integer or JSON string at the start, and what follows it.
fn take_line(text: &str) -> Option<(String, &str)> {
    if text.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
        let line = strings.next()?.ok()?;
        return Some((line, &text[strings.byte_offset()..]));
    }
    let (numeral, after) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
    Int::parse(numeral).map(|_| (numeral.to_string(), after))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_what_it_parsed() {
        for text in [
            "stop",
            "?2 ?-5 !8 !9 stop",
            r#"!"A: " ?"3 4" !"stop" ?"" !"007" ?eof !"é\"" stop"#,
        ] {
            assert_eq!(text.parse::<Run>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn names_what_is_malformed() {
        let error = |text: &str| text.parse::<Run>().unwrap_err();
        assert!(error("").contains("ends with `stop`"));
        assert!(error("?1").contains("ends with `stop`"));
        assert!(error("?2 five stop").contains("\"five\""));
        assert!(error("é stop").contains("\"é\""));
        assert!(error("?cat stop").contains("JSON string"));
        assert!(error("!\"open stop").contains("JSON string"));
        assert!(error("stop ?1").contains("nothing may follow"));
    }
}
