//! A matrix of real numbers, kept in the type that the file chose.

/// How a file stores each number.
#[derive(Clone, Copy)]
pub(super) struct NumberType {
    pub bytes: usize,
    decode: fn(u64) -> f64,
}

impl NumberType {
    /// By the code in an element's tag, from `miINT8` to `miUINT64`.
    pub(super) fn of(code: u32) -> Option<Self> {
        let (bytes, decode): (usize, fn(u64) -> f64) = match code {
            1 => (1, |bits| f64::from(bits as i8)),
            2 => (1, |bits| bits as f64),
            3 => (2, |bits| f64::from(bits as i16)),
            4 => (2, |bits| bits as f64),
            5 => (4, |bits| f64::from(bits as i32)),
            6 => (4, |bits| bits as f64),
            7 => (4, |bits| f64::from(f32::from_bits(bits as u32))),
            9 => (8, f64::from_bits),
            12 => (8, |bits| bits as i64 as f64),
            13 => (8, |bits| bits as f64),
            _ => return None,
        };
        Some(Self { bytes, decode })
    }
}

pub(super) struct Variable {
    /// For a field of a struct, its path with dots.
    pub name: String,
    pub rows: usize,
    pub columns: usize,
    /// Column after column, little-endian.
    pub data: Vec<u8>,
    pub number_type: NumberType,
}

impl Variable {
    /// The name without the structs around it.
    pub(super) fn field(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    /// The number of samples. Time runs along the longer side.
    pub(super) fn length(&self) -> usize {
        self.rows.max(self.columns)
    }

    /// The number of channels.
    pub(super) fn width(&self) -> usize {
        self.rows.min(self.columns)
    }

    pub(super) fn value(&self, sample: usize, channel: usize) -> f64 {
        let (row, column) = if self.rows < self.columns { (channel, sample) } else { (sample, channel) };
        let NumberType { bytes, decode } = self.number_type;
        let mut word = [0; size_of::<u64>()];
        word[..bytes].copy_from_slice(&self.data[(column * self.rows + row) * bytes..][..bytes]);
        decode(u64::from_le_bytes(word))
    }
}

/// An array of more than two dimensions, such as samples by channels by movements. Its values are not kept.
pub(super) struct Array {
    pub name: String,
    pub shape: Vec<usize>,
}

impl Array {
    pub(super) fn value_count(&self) -> usize {
        self.shape.iter().copied().fold(1, usize::saturating_mul)
    }
}
