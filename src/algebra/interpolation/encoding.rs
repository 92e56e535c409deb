//! Writes the exponents of a monomial as a few integers, each small enough for a discrete logarithm.

/// What is known of a polynomial before it is interpolated.
#[derive(Clone, Debug)]
pub(super) struct Outline {
    /// The inputs that it may involve, at least one, in the order of their names.
    pub variables: Vec<usize>,
    pub degree: u32,
}

/// A digit of one of the integers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Digit {
    pub code: usize,
    pub place: u64,
    pub radix: u64,
}

/// Kronecker's substitution, in which variables that never meet in a polynomial share a digit.
pub(super) struct Encoding {
    /// For each input.
    pub digits: Vec<Digit>,
    /// A bound on each of the integers.
    pub ranges: Vec<u64>,
}

impl Encoding {
    pub fn new(outlines: &[Outline], inputs: usize, bits: u32) -> Self {
        let mut users = vec![Vec::new(); inputs];
        outlines.iter().for_each(|outline| {
            outline
                .variables
                .iter()
                .for_each(|&v| users[v].push(outline))
        });
        let (mut colours, mut radices) = (vec![usize::MAX; inputs], Vec::<u64>::new());
        for v in (0..inputs).filter(|&v| !users[v].is_empty()) {
            let mut taken = vec![false; radices.len() + 1];
            let neighbours = users[v].iter().flat_map(|outline| &outline.variables);
            neighbours
                .filter(|&&w| w < v)
                .for_each(|&w| taken[colours[w]] = true);
            colours[v] = taken.iter().take_while(|&&taken| taken).count();
            radices.resize(radices.len().max(colours[v] + 1), 1);
            radices[colours[v]] = users[v].iter().fold(radices[colours[v]], |radix, user| {
                radix.max(u64::from(user.degree) + 1)
            });
        }
        let mut ranges = vec![1u64];
        let mut digit = |&radix: &u64| {
            let code = ranges
                .iter()
                .position(|range| range * radix <= 1 << bits)
                .unwrap_or(ranges.len());
            ranges.resize(ranges.len().max(code + 1), 1);
            ranges[code] *= radix;
            Digit {
                code,
                place: ranges[code] / radix,
                radix,
            }
        };
        let shared: Vec<Digit> = radices.iter().map(&mut digit).collect();
        Self {
            digits: colours
                .iter()
                .map(|&colour| shared.get(colour).copied().unwrap_or_default())
                .collect(),
            ranges,
        }
    }

    /// Appends the exponents of the outline's variables, and says whether the codes, which are used
    /// up, were those of one of its monomials.
    pub fn decode(&self, outline: &Outline, codes: &mut [u64], exponents: &mut Vec<u32>) -> bool {
        let mut degree = 0;
        exponents.extend(outline.variables.iter().map(|&v| {
            let Digit { code, place, radix } = self.digits[v];
            let exponent = codes[code] / place % radix;
            codes[code] -= exponent * place;
            degree += exponent;
            exponent as u32
        }));
        codes.iter().all(|&rest| rest == 0) && degree <= outline.degree.into()
    }
}
