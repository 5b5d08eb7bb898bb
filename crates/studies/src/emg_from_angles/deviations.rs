//! Where the study differs from the paper, other than in size.

pub(super) const DEVIATIONS: [&str; 10] = [
    "The paper uses emg2pose: raw EMG at 2 kHz from 193 people. Here the generator makes Regrasp's 50 Hz envelope, on a \
     logarithmic scale, from angles at 6.25 Hz. A sample is one clip from the start of a repetition.",
    "The generator's loss has a third term, the absolute distance to the real EMG before the finest noise is added. A \
     short training needs it. The label-conditioned GAN has it too, the plain one cannot, and it stands in for the \
     adversarial loss in the ablation without a discriminator. gan.reconstruction_weight = 0 gives the paper's loss.",
    "The generator maximises log D in place of minimising log (1 - D). Adam replaces SGD unless gan.optimiser is sgd, \
     and the learning rate falls evenly to zero. The paper's weight of 2 is taken to be its alpha.",
    "The paper's Ang2Gist defines a reset gate and never uses it. Here it gates the state as in a GRU, and the filter's \
     output multiplies the state.",
    "The paper gives no layers. Here each transposed convolution is smoothed, and filtered noise joins after the last. \
     The discriminator sees slightly noisy EMG, and is told the mean of the global context in place of the draw.",
    "The baselines share SeqEMG-GAN's decoder and discriminator. The label-conditioned one stands for the paper's DCGAN \
     and style transfer. It is told the person as well as the gesture, since uncalibrated angles also tell who it is.",
    "DTW is exact, not FastDTW. Distances are in units of the training envelope's root mean square, so their size \
     cannot be compared with the paper's. Roughness and the real repetition are additions.",
    "The SVM and the forest read the mean level of each channel in six parts of the clip, not raw samples. Two small \
     networks stand in for vemg2pose and NeuroPose. All gestures are classified, not six.",
    "Splits are of whole repetitions. Later recordings stand for the paper's other sessions: a person's last session, or \
     their last fifth of repetitions if they have only one. Unseen gestures stand for its unseen stages. The spread is \
     over people, not over five runs.",
    "In the paper's Table 4 every ablation has a lower DTW and FFT error than the whole model, which its text calls the \
     best. The tables here give what was measured.",
];
