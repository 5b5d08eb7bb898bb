//! Inference one token at a time, for a batch of sequences, with the keys and values of the window kept.

use ndarray::{Array2, ArrayView2};

use super::{Dense, NORM_EPSILON, Network, Shape, parts};

/// The keys and values of the newest tokens of each sequence.
#[derive(Debug, Clone)]
pub(crate) struct Cache {
    /// For each block, then each sequence.
    memories: Vec<Vec<Memory>>,
    tokens_seen: usize,
}

/// Two rings of `window` rows.
#[derive(Debug, Clone)]
struct Memory {
    keys: Vec<f32>,
    values: Vec<f32>,
}

impl Cache {
    pub(crate) fn new(network: &Network, sequences: usize) -> Self {
        let ring = vec![0.0; network.shape.window * network.shape.width];
        let memory = Memory { keys: ring.clone(), values: ring };
        Self { memories: vec![vec![memory; sequences]; network.shape.blocks], tokens_seen: 0 }
    }

    /// Takes the next token of each sequence, one a row, and gives the network's output for each.
    pub(crate) fn step(&mut self, network: &Network, tokens: ArrayView2<f32>) -> Array2<f32> {
        let width = network.shape.width;
        let (embedding, blocks, head) = parts(&network.layers);
        let mut state = embedding.apply(&tokens.iter().copied().collect::<Vec<_>>());
        for ([query, key, value, mix, widen, narrow], memories) in blocks.iter().zip(&mut self.memories) {
            let normal = normalised(&state, width);
            let (mut attention_output, keys, values) = (query.apply(&normal), key.apply(&normal), value.apply(&normal));
            let rows = attention_output.chunks_mut(width).zip(keys.chunks(width).zip(values.chunks(width)));
            for (memory, (row, (key, value))) in memories.iter_mut().zip(rows) {
                let slot = self.tokens_seen % network.shape.window * width;
                memory.keys[slot..slot + width].copy_from_slice(key);
                memory.values[slot..slot + width].copy_from_slice(value);
                memory.attend(network.shape, self.tokens_seen, row);
            }
            add_scaled(&mut state, &mix.apply(&attention_output), 1.0);

            let mut hidden = widen.apply(&normalised(&state, width));
            hidden.iter_mut().for_each(|value| *value = value.max(0.0));
            add_scaled(&mut state, &narrow.apply(&hidden), 1.0);
        }
        self.tokens_seen += 1;
        let (outputs, columns) = (head.apply(&normalised(&state, width)), network.shape.outputs);
        Array2::from_shape_fn((tokens.nrows(), columns), |(row, column)| outputs[row * columns + column])
    }
}

impl Memory {
    /// Replaces the query of token `now` with the values that it attends to.
    fn attend(&self, shape: Shape, now: usize, query: &mut [f32]) {
        let head_width = shape.head_width();
        let scale = (head_width as f32).sqrt().recip();
        let rows: Vec<_> = (0..shape.window.min(now + 1)).map(|age| (now - age) % shape.window * shape.width).collect();
        let mut scores = Vec::with_capacity(rows.len());
        for (head, query) in query.chunks_mut(head_width).enumerate() {
            let span = |row: usize| row + head * head_width..row + (head + 1) * head_width;
            scores.clear();
            for (age, &row) in rows.iter().enumerate() {
                scores.push(scale * inner(query, &self.keys[span(row)]) - Shape::age_penalty(head, age));
            }
            let top = scores.iter().copied().fold(f32::MIN, f32::max);
            scores.iter_mut().for_each(|score| *score = (*score - top).exp());
            let total: f32 = scores.iter().sum();
            query.fill(0.0);
            for (&row, score) in rows.iter().zip(&scores) {
                add_scaled(query, &self.values[span(row)], score / total);
            }
        }
    }
}

impl Dense {
    /// Applies the layer to each row. Sums run in a fixed order, so the result is the same on every processor.
    fn apply(&self, rows: &[f32]) -> Vec<f32> {
        let (inputs, outputs) = self.weights.dim();
        let weights = self.weights.as_slice().expect("weights are made and read in row order");
        let mut result = Vec::with_capacity(rows.len() / inputs * outputs);
        for row in rows.chunks(inputs) {
            let start = result.len();
            result.extend(&self.bias);
            let sums = &mut result[start..];
            // Four inputs a pass read and write the sums a quarter as often.
            let (fours, rest) = row.as_chunks::<4>();
            let (four_weights, rest_weights) = weights.split_at(4 * fours.len() * outputs);
            for (&[a, b, c, d], weights) in fours.iter().zip(four_weights.chunks_exact(4 * outputs)) {
                let [wa, wb, wc, wd] = [0, 1, 2, 3].map(|input| &weights[input * outputs..][..sums.len()]);
                for (column, sum) in sums.iter_mut().enumerate() {
                    *sum += (a * wa[column] + b * wb[column]) + (c * wc[column] + d * wd[column]);
                }
            }
            for (&input, weights) in rest.iter().zip(rest_weights.chunks_exact(outputs)) {
                add_scaled(sums, weights, input);
            }
        }
        result
    }
}

fn normalised(rows: &[f32], width: usize) -> Vec<f32> {
    let mut rows = rows.to_vec();
    for row in rows.chunks_mut(width) {
        let scale = (inner(row, row) / width as f32 + NORM_EPSILON).sqrt().recip();
        row.iter_mut().for_each(|value| *value *= scale);
    }
    rows
}

fn add_scaled(sums: &mut [f32], values: &[f32], scale: f32) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
}

/// The inner product, in four lanes so that it vectorises.
fn inner(left: &[f32], right: &[f32]) -> f32 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<4>(), right.as_chunks::<4>());
    let add =
        |sums: [f32; 4], (a, b): (&[f32; 4], &[f32; 4])| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    let lanes = left.iter().zip(right).fold([0.0; 4], add);
    lanes.into_iter().chain(left_rest.iter().zip(right_rest).map(|(a, b)| a * b)).sum()
}
