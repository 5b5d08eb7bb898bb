//! The operations against finite differences, burn and their own equations.
use burn::tensor::module::{conv_transpose1d, conv1d};
use burn::tensor::ops::{ConvOptions, ConvTransposeOptions};
use burn::tensor::{Device, Tensor, TensorData};
use ndarray::array;
use rand::{Rng, SeedableRng};

use super::network::LayerGradient;
use super::*;
use crate::Random;
use crate::matrix::{Matrix, flat, from_flat};

fn uniform(shape: (usize, usize), random: &mut Random) -> Matrix {
    Matrix::from_shape_simple_fn(shape, || random.random_range(-1.0..1.0))
}

fn assert_close(ours: &[f32], expected: &[f32], tolerance: f32) {
    assert_eq!(ours.len(), expected.len());
    assert!(ours.iter().zip(expected).all(|(one, other)| (one - other).abs() < tolerance), "{ours:?} {expected:?}");
}

/// Uses every smooth operation, on two sequences of six rows.
fn everything<'t>(network: &Network<'t>, input: &Matrix) -> Value<'t> {
    let input = network.dense("input", &network.tape.input(input.clone()), 3);
    let halved = network.convolution("halved", &input, Taps { length: 6, kernel: 4, stride: 2 }, 2);
    let states = network.gru("states", &input, &halved.averaged(3).exp());
    let filtered = network.depthwise("filtered", &states, Taps { length: 6, kernel: 5, stride: 1 });
    let doubled = network.upsampling("doubled", &halved, 3, 2);
    filtered.times(&doubled).plus(&halved.repeated(2).filtered(6, SECOND_DIFFERENCE)).concatenated(&states).reshaped(8)
}

#[test]
fn every_weights_gradient_matches_finite_differences() {
    let random = &mut Random::seed_from_u64(1);
    let input = uniform((12, 2), random);
    let blend = uniform((6, 8), random);
    let mut weights = Weights::new(random);
    let tape = Tape::default();
    let network = Network::new(&tape, &weights);
    let gradients = network.gradients(vec![(&everything(&network, &input), blend.clone())]);
    weights.layers = gradients.iter().map(|gradient| (gradient.name.clone(), gradient.weights.clone())).collect();
    assert_eq!(gradients.len(), 6);

    for LayerGradient { name, gradient, .. } in gradients {
        let loss = |at: (usize, usize), nudge: f32| {
            let tape = Tape::default();
            let mut nudged = weights.clone();
            nudged.layers.get_mut(&name).unwrap()[at] += nudge;
            (everything(&Network::new(&tape, &nudged), &input).matrix() * &blend).sum()
        };
        let measured = Matrix::from_shape_fn(gradient.dim(), |at| (loss(at, 0.005) - loss(at, -0.005)) / 0.01);
        assert!(gradient.iter().any(|gradient| gradient.abs() > 0.05), "{name}");
        assert_close(flat(&gradient), flat(&measured), 3e-3);
    }
}

#[test]
fn the_activation_leaks_a_fifth_in_both_directions() {
    let tape = Tape::default();
    let input = tape.input(array![[-5.0, 2.0]]);
    let output = input.leaky_relu();
    assert_eq!(output.matrix(), array![[-1.0, 2.0]]);
    assert_eq!(tape.gradients(vec![(&output, array![[10.0, 3.0]])], &[&input]), [array![[2.0, 3.0]]]);
}

#[test]
fn upsampling_makes_no_ripple_out_of_a_steady_input() {
    let tape = Tape::default();
    let network = Network::new(&tape, &Weights::new(&mut Random::seed_from_u64(4)));
    let doubled = network.upsampling("doubled", &tape.input(Matrix::ones((6, 3))), 6, 1);
    let middle = &flat(doubled.matrix())[2..10];
    assert!(middle[0].abs() > 0.01);
    assert_close(middle, &[middle[0]; 8], 1e-6);
}

#[test]
fn convolutions_give_what_burns_give() {
    let random = &mut Random::seed_from_u64(2);
    let tensor = |matrix: &Matrix, shape: [usize; 3]| {
        Tensor::<3>::from_data(TensorData::new(flat(matrix).to_vec(), shape), &Device::flex())
    };
    let by_row = |tensor: Tensor<3>| tensor.swap_dims(1, 2).into_data().iter().collect::<Vec<f32>>();
    let tape = Tape::default();
    let taps = Taps { length: 6, kernel: 4, stride: 2 };
    let input = uniform((12, 3), random);
    let kernel = uniform((12, 5), random);

    let ours = tape.input(input.clone()).windows(taps).matrix().dot(&kernel);
    let signal = tensor(&input, [2, 6, 3]).swap_dims(1, 2);
    let kernel = tensor(&kernel, [4, 3, 5]).swap_dims(0, 2);
    let theirs = conv1d(signal.clone(), kernel, None, ConvOptions::new([2], [1], [1], 1));
    assert_close(flat(&ours), &by_row(theirs), 1e-5);

    let kernel = uniform((3, 20), random);
    let ours = tape.input(input.dot(&kernel)).overlap_add(Taps { length: 12, ..taps });
    let options = ConvTransposeOptions::new([2], [1], [0], [1], 1);
    let theirs = conv_transpose1d(signal, tensor(&kernel, [3, 4, 5]).swap_dims(1, 2), None, options);
    assert_close(flat(ours.matrix()), &by_row(theirs), 1e-5);
}

#[test]
fn the_recurrence_follows_the_gated_units_equations() {
    let drives = array![[0.5, -1.0, 0.3], [-2.0, 1.5, 6.0], [8.0, 0.0, -0.7]];
    let feedback = [0.4, -0.8, 1.2];
    let sigmoid = |value: f32| 1.0 / (1.0 + (-value).exp());
    let step = |state: &mut f32, drive: &[f32]| {
        let [update, reset] = [0, 1].map(|gate| sigmoid(drive[gate] + feedback[gate] * *state));
        *state = (1.0 - update) * *state + update * (drive[2] + reset * feedback[2] * *state).tanh();
        Some(*state)
    };
    let expected: Vec<_> = flat(&drives).chunks(3).scan(0.6, step).collect();
    let tape = Tape::default();
    let [drives, feedback, first] = [drives, from_flat(feedback.into(), 3), array![[0.6]]].map(|it| tape.input(it));
    assert_close(flat(drives.recurrence(&feedback, &first).matrix()), &expected, 2e-4);
}

#[test]
fn both_optimisers_find_a_line() {
    for optimiser in [Optimiser::Adam, Optimiser::Sgd] {
        let inputs = array![[-1.0], [0.0], [1.0]];
        let targets = array![[-1.0], [1.0], [3.0]];
        let mut trainable = Trainable::new(Weights::new(&mut Random::seed_from_u64(3)), optimiser, 0.05, 300);
        for _ in 0..300 {
            let tape = Tape::default();
            let network = Network::new(&tape, &trainable.weights);
            let line = network.dense("line", &tape.input(inputs.clone()), 1);
            trainable.step(network.gradients(vec![(&line, line.matrix() - &targets)]));
        }
        assert_close(flat(&trainable.weights.layers["line"]), &[2.0, 1.0], 0.01);
    }
}
