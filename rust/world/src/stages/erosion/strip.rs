/// Places that are worked on together. Fewer would spend more time on finding them.
pub const BLOCK: usize = 128;
/// Spare places, for the columns past the ends.
const MARGIN: usize = 16;

/// `N` values for each cell of a row, laid out for vector instructions. Column 0 is in place 1, so
/// that the columns past both ends have places too.
#[derive(Clone)]
pub struct Strip<const N: usize> {
    values: Vec<f32>,
    stride: usize,
}

/// The values of `BLOCK` places.
pub struct Block<'a, const N: usize>([&'a [f32; BLOCK]; N]);

/// A block that is being made. The compiler can see that it overlaps none that is read.
pub struct Draft<const N: usize>([[f32; BLOCK]; N]);

impl<const N: usize> Strip<N> {
    pub fn new(width: usize) -> Self {
        let stride = width.next_multiple_of(BLOCK) + MARGIN;
        Self { values: vec![0.0; N * stride], stride }
    }

    #[inline(always)]
    pub fn get(&self, place: usize) -> [f32; N] {
        std::array::from_fn(|which| self.values[which * self.stride + place])
    }

    #[inline(always)]
    pub fn set(&mut self, place: usize, values: [f32; N]) {
        (0..N).for_each(|which| self.values[which * self.stride + place] = values[which]);
    }

    /// The first value of each place of a block.
    #[inline(always)]
    pub fn first_of(&self, first: usize) -> &[f32; BLOCK] {
        self.values[first..].first_chunk().expect("rows are padded to whole blocks")
    }

    #[inline(always)]
    pub fn block(&self, first: usize) -> Block<'_, N> {
        let mut lists = [&[0.0; BLOCK]; N];
        for (which, list) in lists.iter_mut().enumerate() {
            *list = self.first_of(which * self.stride + first);
        }
        Block(lists)
    }

    #[inline(always)]
    pub fn set_block(&mut self, first: usize, draft: &Draft<N>) {
        for (which, list) in draft.0.iter().enumerate() {
            self.values[which * self.stride + first..][..BLOCK].copy_from_slice(list);
        }
    }
}

impl<const N: usize> Draft<N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([[0.0; BLOCK]; N])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, values: [f32; N]) {
        self.0.iter_mut().zip(&values).for_each(|(list, &value)| list[lane] = value);
    }
}

impl<const N: usize> Block<'_, N> {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> [f32; N] {
        let mut values = [0.0; N];
        values.iter_mut().zip(&self.0).for_each(|(value, list)| *value = list[lane]);
        values
    }
}
