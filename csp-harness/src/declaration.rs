//! The variables and givens of a case, and what is left of them under given lengths.

/// The type of a declaration's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Integer,
    /// Written as this text, which names the domain too.
    Whole(&'static str, &'static str),
}

impl Sort {
    pub const BOOL: Sort = Sort::Whole("bool", "");
}

/// One variable or given, or an array of them.
///
/// A given list `w` of varying length comes right after a given called `w.len()`, which the text of the model leaves out.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    pub is_given: bool,
    pub is_hidden: bool,
    pub sort: Sort,
    /// At capacity.
    pub dimensions: Vec<usize>,
    /// For each dimension, the given that is its length, if it varies.
    pub lengths: Vec<Option<String>>,
    /// Ascending.
    pub values: Vec<i64>,
    /// The given that ends its range, as in `0..n`.
    pub end: Option<String>,
}

impl Declaration {
    pub fn new(name: &str, is_given: bool, sort: Sort, values: Vec<i64>) -> Self {
        Declaration {
            name: name.into(),
            is_given,
            is_hidden: false,
            sort,
            dimensions: Vec::new(),
            lengths: Vec::new(),
            values,
            end: None,
        }
    }

    /// Adds an inner dimension.
    pub fn times(mut self, length: usize) -> Self {
        self.dimensions.push(length);
        self.lengths.push(None);
        self
    }

    /// Adds an inner dimension that is as long as a given says.
    pub fn times_given(mut self, length: &Declaration) -> Self {
        self.dimensions.push(length.values[length.values.len() - 1] as usize);
        self.lengths.push(Some(length.name.clone()));
        self
    }

    pub fn size(&self) -> usize {
        self.dimensions.iter().product()
    }

    pub fn has_varying_length(&self) -> bool {
        self.lengths.iter().any(Option::is_some)
    }

    /// Whether it is the length of a given list.
    pub fn is_implicit(&self) -> bool {
        self.name.ends_with(".len()")
    }

    /// The value of an element that does not exist.
    pub fn filler(&self) -> i64 {
        *self.values.iter().min_by_key(|value| value.unsigned_abs()).unwrap()
    }

    /// The indices of each element, the last running fastest.
    fn indices(&self) -> Vec<Vec<usize>> {
        self.dimensions.iter().fold(vec![Vec::new()], |rows, &length| {
            rows.iter().flat_map(|row| (0..length).map(move |index| [row, &[index][..]].concat())).collect()
        })
    }

    /// Each element as a model writes it, with the condition that it exists unless it always does.
    pub fn elements(&self) -> Vec<(String, Option<String>)> {
        let element = |indices: Vec<usize>| {
            let tests = indices.iter().zip(&self.lengths);
            let tests = tests.filter_map(|(index, length)| Some(format!("{index} < {}", length.as_ref()?)));
            let text = indices.iter().fold(self.name.clone(), |text, index| format!("{text}[{index}]"));
            (text, tests.reduce(|a, b| format!("{a} && {b}")))
        };
        self.indices().into_iter().map(element).collect()
    }
}

/// One variable or given, once the lengths are known.
#[derive(Clone, Debug)]
pub struct Element {
    pub is_given: bool,
    pub exists: bool,
    /// Only the filler, if it does not exist.
    pub values: Vec<i64>,
}

/// All variables and givens, in the order of declaration. Of the `givens`, it reads the lengths and ends.
pub fn elements(declarations: &[Declaration], givens: &[i64]) -> Vec<Element> {
    let value_of = |name: &String| {
        let earlier = declarations.iter().take_while(|other| other.name != *name).filter(|other| other.is_given);
        givens[earlier.map(Declaration::size).sum::<usize>()]
    };
    let element = |declaration: &Declaration, indices: Vec<usize>| {
        let mut levels = indices.iter().zip(&declaration.lengths);
        let exists = levels.all(|(&index, length)| length.as_ref().is_none_or(|name| (index as i64) < value_of(name)));
        let mut values = declaration.values.clone();
        values.retain(|&value| declaration.end.as_ref().is_none_or(|end| value < value_of(end)));
        Element {
            is_given: declaration.is_given,
            exists,
            values: if exists { values } else { vec![declaration.filler()] },
        }
    };
    declarations.iter().flat_map(|own| own.indices().into_iter().map(|indices| element(own, indices))).collect()
}
