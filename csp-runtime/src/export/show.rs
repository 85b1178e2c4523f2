//! Text that is written only when it is printed, so that it needs no heap.

use core::fmt::{self, Display, Formatter};

/// A closure as a `Display`.
pub fn show(write: impl Fn(&mut Formatter<'_>) -> fmt::Result) -> impl Display {
    struct Show<F>(F);

    impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Show<F> {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            (self.0)(f)
        }
    }

    Show(write)
}

pub fn joined(items: impl IntoIterator<Item: Display> + Clone, separator: &str) -> impl Display {
    show(move |f| {
        let mut items = items.clone().into_iter().enumerate();
        items.try_for_each(|(position, item)| write!(f, "{}{item}", if position == 0 { "" } else { separator }))
    })
}
