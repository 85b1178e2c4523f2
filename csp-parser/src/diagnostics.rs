//! Gathers the mistakes in a block, each once.

use std::collections::HashSet;
use std::fmt::Display;

use crate::syntax::{Source, SourceId};

pub const RAISE_MAX_SIZE: &str = "if that is meant, raise the limit with `#[csp(max_size = ...)]`";

/// Stands for an error that is already among the [`Diagnostics`], so that whatever depends on it stays silent.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

pub type Result<T> = std::result::Result<T, Reported>;

/// At most one error for each piece of source, however often a loop passes over it.
#[derive(Default)]
pub struct Diagnostics {
    errors: Vec<(SourceId, syn::Error)>,
    places: HashSet<SourceId>,
}

impl Diagnostics {
    pub fn report(&mut self, source: &Source, message: impl Display) -> Reported {
        if self.places.insert(source.id()) {
            self.errors.push((source.id(), source.error(message)));
        }
        Reported
    }

    pub fn count(&self) -> usize {
        self.errors.len()
    }

    /// Takes back all but the first `count` errors, after an attempt that was allowed to fail.
    pub fn truncate(&mut self, count: usize) {
        for (place, _) in self.errors.drain(count..) {
            self.places.remove(&place);
        }
    }

    /// The errors in the order of the source.
    pub fn finish(mut self) -> Vec<syn::Error> {
        self.errors.sort_by_cached_key(|(_, error)| error.span().start());
        self.errors.into_iter().map(|(_, error)| error).collect()
    }
}

/// "; did you mean `x`?" for the candidate nearest to `name`, if one is near.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    nearest(name, &mut candidates.into_iter())
}

fn nearest(name: &str, candidates: &mut dyn Iterator<Item = &str>) -> Option<String> {
    let (lowercase, tolerance) = (name.to_lowercase(), name.len().max(3) / 3);
    let near = candidates.filter(|candidate| candidate.len().abs_diff(name.len()) <= tolerance);
    let scored = near.map(|candidate| (strsim::osa_distance(&lowercase, &candidate.to_lowercase()), candidate));
    // Any two names of one letter are one edit apart.
    let (_, nearest) = scored.filter(|&(distance, _)| distance <= tolerance && distance < name.len()).min()?;
    Some(format!("; did you mean `{nearest}`?"))
}

/// "`a`, `b` and `c`", cut short if there are many.
pub fn enumeration(names: impl IntoIterator<Item = impl Display>) -> String {
    const MOST: usize = 24;
    let mut names: Vec<_> = names.into_iter().map(|name| format!("`{name}`")).collect();
    if names.len() > MOST {
        let more = format!("{} more", names.len() - MOST);
        names.splice(MOST.., [more]);
    }
    match names.split_last() {
        None => "none".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

/// "1 element" or "2 elements".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
