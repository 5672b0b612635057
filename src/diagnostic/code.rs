//! The kinds of diagnostic, each declared once for the tools and the reference.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    Warning,
    Error,
}

macro_rules! codes {
    ($($variant:ident $name:literal $severity:ident $doc:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Code {
            $(#[doc = $doc] $variant),*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity),*
                }
            }

            /// Why the rule exists, with a wrong and a right example, in Markdown.
            pub fn explanation(self) -> &'static str {
                match self {
                    $(Self::$variant => include_str!(concat!("explanations/", $name, ".md"))),*
                }
            }

            /// One line that says when it is reported.
            pub fn doc(self) -> &'static str {
                match self {
                    $(Self::$variant => $doc),*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax" Error "The text does not follow the grammar.";
    UnknownName "unknown-name" Error "A name is no variable, `let`, set or type that can be seen from here.";
    UnknownFunction "unknown-function" Error "A call names neither a built-in nor an earlier helper.";
    UnknownOption "unknown-option" Error "There is no such option, or it has no such value.";
    DuplicateName "duplicate-name" Error "Something is defined twice, or takes the name of a variable.";
    TypeMismatch "type-mismatch" Error "A value has the wrong type, or a call the wrong number of arguments.";
    UnreadVariable "unread-variable" Error "The latest value of a variable is used where it may not have one yet.";
    FunctionNotAllowed "function-not-allowed" Error "A built-in is called that `allow` or `--allow` leaves out.";
    RecursiveFunction "recursive-function" Error "A helper calls itself, directly or through others.";
    ExitOutsideLoop "exit-outside-loop" Error "An `exit`, alone or after `on`, has no loop to leave.";
    LoopWithoutExit "loop-without-exit" Error "Nothing ever ends a loop.";
    LoopWithoutProgress "loop-without-progress" Error "A loop can go round without reading, or what it reads cannot end it.";
    ReadAfterEof "read-after-eof" Error "A `read` can come after the input has ended.";
    EmptySet "empty-set" Error "No line at all is valid for a `read`.";
    UndefinedValue "undefined-value" Error "For some input a term has no value, as in a division by zero.";
    BadExample "bad-example" Error "The lines of an `example` are not the input of exactly one run.";
    OutsideCore "outside-core" Error "With `--core`, the spec goes beyond reading and writing single integers.";
    Limit "limit" Error "The spec is too large or too deeply nested, or a term is too much to compute.";
    Unreachable "unreachable" Warning "Nothing leads to a statement, or no input was found that does.";
    WeakPattern "weak-pattern" Warning "Wildcards would let a plainly wrong output pass.";
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}
