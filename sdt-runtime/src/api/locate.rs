//! Lets an action say which part of the input its error is about.

use alloc::boxed::Box;
use core::error::Error;
use core::fmt;
use core::ops::Range;

type Boxed = Box<dyn Error + Send + Sync>;

/// Gives the errors of a grammar's own `type Error` a place in the input. For the default type, use [`at`].
///
/// ```
/// struct Unknown(std::ops::Range<usize>);
///
/// impl sdt_runtime::Locate for Unknown {
///     fn span(&self) -> Option<std::ops::Range<usize>> {
///         Some(self.0.clone())
///     }
/// }
///
/// sdt_runtime::sdt! {
///     grammar Call;
///     type Error = Unknown;
///     pub S -> "(" name:"f" ")" { Err(Unknown(name.span))? };
/// }
///
/// assert_eq!(Call::parse("(f)").unwrap_err().span(), 1..2);
/// ```
pub trait Locate {
    /// The bytes that the error is about. With `None`, it is where the action stands.
    fn span(&self) -> Option<Range<usize>>;
}

/// An action's error that is about the bytes `span`, for a grammar with the default error type.
///
/// ```
/// sdt_runtime::sdt! {
///     grammar Call;
///     pub S -> "(" name:"f" ")" { Err(sdt_runtime::at(name.span, "unknown name"))? };
/// }
///
/// assert_eq!(Call::parse("(f)").unwrap_err().to_string(), "1:2: unknown name");
/// ```
pub fn at(span: Range<usize>, error: impl Into<Box<dyn Error + Send + Sync>>) -> Box<dyn Error + Send + Sync> {
    Box::new(Located { span, error: error.into() })
}

#[derive(Debug)]
struct Located {
    span: Range<usize>,
    error: Boxed,
}

impl fmt::Display for Located {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(formatter)
    }
}

impl Error for Located {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.error.source()
    }
}

/// Takes off what [`at`] has put around `error`, so that a caller can downcast it. The innermost span is the most exact.
pub(crate) fn unwrap_located(error: &mut Boxed) -> Option<Range<usize>> {
    let mut span = None;
    while let Some(located) = error.downcast_mut::<Located>() {
        span = Some(located.span.clone());
        *error = core::mem::replace(&mut located.error, "".into());
    }
    span
}
