//! Uses `Display`, `Debug` or `Error` where a type has them, without demanding them.
//!
//! The expansion calls a method on a reference to a [`Probe`]. Method lookup takes the trait
//! whose receiver has the most references and whose bound holds. The methods have a prefix so
//! that no trait of the user's competes.

use crate::api::locate::{Locate, unwrap_located};
use alloc::{boxed::Box, format, string::String};
use core::error::Error;
use core::fmt::{self, Debug, Display, Write};
use core::ops::Range;

pub struct Probe<'a, T: ?Sized>(pub &'a T);

pub trait ShowDisplay {
    fn sdt_show(&self) -> Option<String>;
}

impl<T: Display + ?Sized> ShowDisplay for &&Probe<'_, T> {
    fn sdt_show(&self) -> Option<String> {
        Some(format!("{}", self.0))
    }
}

pub trait ShowDebug {
    fn sdt_show(&self) -> Option<String>;
    /// At most `limit` characters, and no more work than those take.
    fn sdt_show_briefly(&self, limit: usize) -> Option<String>;
}

impl<T: Debug + ?Sized> ShowDebug for &Probe<'_, T> {
    fn sdt_show(&self) -> Option<String> {
        self.sdt_show_briefly(usize::MAX)
    }

    fn sdt_show_briefly(&self, limit: usize) -> Option<String> {
        Some(shortened(format_args!("{:?}", self.0), limit))
    }
}

pub trait ShowNothing {
    fn sdt_show(&self) -> Option<String> {
        None
    }

    fn sdt_show_briefly(&self, _limit: usize) -> Option<String> {
        None
    }
}

impl<T: ?Sized> ShowNothing for Probe<'_, T> {}

pub trait SourceBoxed<'a> {
    fn sdt_source(&self) -> Option<&'a (dyn Error + 'static)>;
}

impl<'a> SourceBoxed<'a> for &&Probe<'a, Box<dyn Error + Send + Sync>> {
    fn sdt_source(&self) -> Option<&'a (dyn Error + 'static)> {
        Some(&**self.0)
    }
}

pub trait SourceError<'a> {
    fn sdt_source(&self) -> Option<&'a (dyn Error + 'static)>;
}

impl<'a, T: Error + 'static> SourceError<'a> for &Probe<'a, T> {
    fn sdt_source(&self) -> Option<&'a (dyn Error + 'static)> {
        Some(self.0)
    }
}

pub trait SourceNothing<'a> {
    fn sdt_source(&self) -> Option<&'a (dyn Error + 'static)> {
        None
    }
}

impl<'a, T> SourceNothing<'a> for Probe<'a, T> {}

/// A [`Probe`] that may change what it looks at.
pub struct ProbeMut<'a, T>(pub &'a mut T);

pub trait LocateBoxed {
    fn sdt_locate(self) -> Option<Range<usize>>;
}

impl LocateBoxed for ProbeMut<'_, Box<dyn Error + Send + Sync>> {
    fn sdt_locate(self) -> Option<Range<usize>> {
        unwrap_located(self.0)
    }
}

pub trait LocateOwn {
    fn sdt_locate(self) -> Option<Range<usize>>;
}

impl<T: Locate> LocateOwn for &ProbeMut<'_, T> {
    fn sdt_locate(self) -> Option<Range<usize>> {
        self.0.span()
    }
}

pub trait LocateNothing: Sized {
    fn sdt_locate(self) -> Option<Range<usize>> {
        None
    }
}

impl<T> LocateNothing for &mut ProbeMut<'_, T> {}

/// The first `limit` characters of `text`, with `…` if there are more.
pub(crate) fn shortened(text: impl Display, limit: usize) -> String {
    struct Bounded(String, usize);

    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for character in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(character);
            }
            Ok(())
        }
    }

    let mut bounded = Bounded(String::new(), limit);
    if write!(bounded, "{text}").is_err() {
        bounded.0.push('…');
    }
    bounded.0
}
