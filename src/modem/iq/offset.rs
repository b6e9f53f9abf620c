//! A software radio adds a steady offset to I and Q, which shows as a spike at the centre of its span.

use crate::modem::bank::sanitised;

/// The offset is averaged over about this long. A call's own carrier, if it lies there, is over sooner.
const SECONDS: f32 = 2.0;

/// So many values are summed side by side, which the compiler turns into vector instructions.
const LANES: usize = 16;

pub struct OffsetRemover {
    /// Of I and of Q.
    pub offset: [f32; 2],
    /// How many pairs the average is over, now and at most.
    count: f32,
    max_count: f32,
    values: Vec<f32>,
}

impl OffsetRemover {
    pub fn new(sample_rate: u32) -> Self {
        Self {
            offset: [0.0; 2],
            count: 0.0,
            max_count: SECONDS * sample_rate as f32,
            values: Vec::new(),
        }
    }

    /// Takes a small part of a second, and gives I and Q by turns, with bad values as zero.
    pub fn feed(&mut self, pairs: &[[f32; 2]]) -> &[f32] {
        let [offset_i, offset_q] = self.offset;
        self.values.resize(2 * pairs.len(), 0.0);
        for (values, &[i, q]) in self.values.as_chunks_mut().0.iter_mut().zip(pairs) {
            *values = [sanitised(i) - offset_i, sanitised(q) - offset_q];
        }
        // The first few show the offset as well as all would.
        let (groups, _) = self.values[..self.values.len() / 4].as_chunks::<LANES>();
        let mut sums = [0.0; LANES];
        for group in groups {
            for lane in 0..LANES {
                sums[lane] += group[lane];
            }
        }
        let summed = (groups.len() * LANES / 2) as f32;
        self.count = (self.count + summed).min(self.max_count / 4.0);
        for (lane, sum) in sums.into_iter().enumerate() {
            self.offset[lane % 2] += sum / self.count.max(1.0);
        }
        &self.values
    }
}
