//! The methods of every model. They are inherent, so that no trait has to be imported, and written here rather than in
//! the procedural macro because which of them exist depends on this crate's features.

/// The solving methods, for inside `impl Name { … }`.
#[doc(hidden)]
#[macro_export]
macro_rules! __methods {
    ($($vis:tt)*) => {
        /// Finds a solution; with an objective, a proven optimum.
        ///
        /// # Errors
        /// `Unsatisfiable` if there is none, and `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn solve(self) -> ::core::result::Result<<Self as $crate::Model>::Solution, $crate::Error>
        where
            for<'__any> Self: $crate::__private::FitsStack,
        {
            $crate::__private::solve(self)
        }

        /// Counts the solutions by visiting each. The objective is ignored.
        ///
        /// # Errors
        /// `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn count(self) -> ::core::result::Result<::core::primitive::u64, $crate::Error>
        where
            for<'__any> Self: $crate::__private::FitsStack,
        {
            $crate::__private::count(self)
        }

        /// A solver to iterate over, or to run in steps.
        ///
        /// # Errors
        /// `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn solver(self) -> ::core::result::Result<$crate::Solver<Self>, $crate::Error>
        where
            for<'__any> Self: $crate::__private::FitsStack,
        {
            $crate::__private::solver(self)
        }

        /// A solver with a strategy of your choice.
        ///
        /// # Errors
        /// `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn solver_with<__Strategy: $crate::strategy::Search>(
            self,
            __strategy: __Strategy,
        ) -> ::core::result::Result<$crate::Solver<Self, __Strategy>, $crate::Error>
        where
            for<'__any> Self: $crate::__private::FitsStack,
        {
            $crate::__private::solver_with(self, __strategy)
        }

        /// Runs AC-3 without search, to read what is left of each variable and fix some by hand.
        ///
        /// # Errors
        /// `Unsatisfiable` if a domain becomes empty, and `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn propagate(self) -> ::core::result::Result<$crate::Propagation<Self>, $crate::Error>
        where
            for<'__any> Self: $crate::__private::FitsStack,
        {
            $crate::__private::propagate(self)
        }

        /// Looks for a solution by min-conflicts local search.
        ///
        /// # Errors
        /// `GaveUp` at the step limit, and `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn min_conflicts(
            self,
            __settings: $crate::MinConflicts,
        ) -> ::core::result::Result<<Self as $crate::Model>::Solution, $crate::Error> {
            $crate::__private::min_conflicts(self, __settings)
        }

        /// The constraint graph in the DOT language of Graphviz, to print or to write to a file.
        #[inline]
        $($vis)* fn to_dot(self) -> impl ::core::fmt::Display {
            $crate::__private::to_dot(self)
        }

        /// The model with its givens as a MiniZinc program that has the same solutions.
        ///
        /// # Errors
        /// `CheckNotExportable` if it has a `check`, and `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn to_minizinc(self) -> ::core::result::Result<impl ::core::fmt::Display, $crate::Error> {
            $crate::__private::to_minizinc(self)
        }
    };
}

#[cfg(feature = "rayon")]
#[doc(hidden)]
#[macro_export]
macro_rules! __parallel_methods {
    ($($vis:tt)*) => {
        /// Like `solve`, on all the threads of rayon's pool. Of several equally good solutions, any may come.
        ///
        /// # Errors
        /// Those of `solve`.
        #[inline]
        $($vis)* fn par_solve(self) -> ::core::result::Result<<Self as $crate::Model>::Solution, $crate::Error>
        where
            for<'__any> Self: $crate::__private::FitsStack + ::core::marker::Send,
            for<'__any> <Self as $crate::Model>::Solution: ::core::marker::Send,
        {
            $crate::__private::par_solve(self)
        }

        /// Like `count`, on all the threads of rayon's pool.
        ///
        /// # Errors
        /// Those of `count`.
        #[inline]
        $($vis)* fn par_count(self) -> ::core::result::Result<::core::primitive::u64, $crate::Error>
        where
            for<'__any> Self: $crate::__private::FitsStack + ::core::marker::Send,
        {
            $crate::__private::par_count(self)
        }
    };
}

#[cfg(not(feature = "rayon"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __parallel_methods {
    ($($vis:tt)*) => {};
}

/// The methods of a model with `#[csp(explain)]`.
#[doc(hidden)]
#[macro_export]
macro_rules! __explain_methods {
    ($($vis:tt)*) => {
        /// A minimal set of statements that cannot hold together, or `None` if there is a solution.
        ///
        /// # Errors
        /// `InvalidGiven` or `TooLong` if a given is outside its range or its capacity.
        #[inline]
        $($vis)* fn explain(self) -> ::core::result::Result<::core::option::Option<$crate::Conflict>, $crate::Error> {
            $crate::__private::explain(self)
        }

        /// Checks an assignment against the statements as they are written.
        ///
        /// # Errors
        /// The first declaration or statement that does not hold.
        #[inline]
        $($vis)* fn verify(
            self,
            __solution: &<Self as $crate::Model>::Solution,
        ) -> ::core::result::Result<(), $crate::Violation> {
            $crate::__private::verify(self, __solution)
        }
    };
}

/// Expands to its first block with the feature `alloc`, and to its second without.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ({ $($yes:tt)* } else { $($no:tt)* }) => { $($yes)* };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_alloc {
    ({ $($yes:tt)* } else { $($no:tt)* }) => { $($no)* };
}
