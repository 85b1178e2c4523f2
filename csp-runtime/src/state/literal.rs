//! What learned clauses and explanations are made of.

/// How a [`Literal`] tests its variable. A one-word domain has only `In`, and any other only the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// The value is one of the bits of the operand.
    In,
    AtLeast,
    AtMost,
    Is,
}

/// That a variable has one of some values. It is false once the domain has lost them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(4))]
pub struct Literal {
    /// The variable, and the test in the last two bits.
    key: u32,
    operand: i64,
}

impl Literal {
    /// What fills unused memory. It is always false.
    pub const ZERO: Self = Literal { key: 0, operand: 0 };

    #[inline(always)]
    pub fn new(var: usize, test: Test, operand: i64) -> Self {
        Literal { key: (var as u32) << 2 | test as u32, operand }
    }

    #[inline(always)]
    pub fn var(self) -> usize {
        (self.key >> 2) as usize
    }

    #[inline(always)]
    pub fn test(self) -> Test {
        match self.key & 3 {
            0 => Test::In,
            1 => Test::AtLeast,
            2 => Test::AtMost,
            _ => Test::Is,
        }
    }

    #[inline(always)]
    pub fn operand(self) -> i64 {
        self.operand
    }

    /// Its bits, for a store of literals that keeps something else among them.
    #[inline(always)]
    pub(crate) fn to_words(self) -> [u32; 3] {
        [self.key, self.operand as u32, (self.operand >> 32) as u32]
    }

    #[inline(always)]
    pub(crate) fn from_words([key, low, high]: [u32; 3]) -> Self {
        Literal { key, operand: i64::from(high) << 32 | i64::from(low) }
    }

    #[inline(always)]
    pub(crate) fn with(self, operand: i64) -> Self {
        Literal { operand, ..self }
    }

    /// Each variable has two chains on the trail: one for its upper bound, and one for the rest.
    #[inline(always)]
    pub(crate) fn chain(self) -> usize {
        2 * self.var() + usize::from(self.test() == Test::AtLeast)
    }

    /// The literal that holds where either does. Both have the same variable and test, and if that is `Is`, are equal.
    #[inline(always)]
    pub(crate) fn or(self, operand: i64) -> Self {
        self.with(match self.test() {
            Test::In => self.operand | operand,
            Test::AtLeast => operand.min(self.operand),
            Test::AtMost | Test::Is => operand.max(self.operand),
        })
    }
}
