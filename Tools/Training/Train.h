#pragma once

#include "Training/Examples.h"

namespace tailfit::training
{
/** scripts/train-matcher gives the first two. The rest come from short trials. */
struct Schedule
{
    size_t numEpochs = 0;
    float learningRate = 0;

    size_t batchSize = 32;
    float weightDecay = 0.03f;

    /** The weight of each point's own loss at the start. It falls to 0 with the learning rate. In
        short trials, 0.001 lost five points of the score on speech, and 0.06 gained none. */
    float pointLossWeight = 0.016f;

    /** This variance is added to each feature before whitening, in squared steps. */
    float whiteningRidge = 30;
};

/** Trains a regressor from random weights, and prints the error of each epoch. */
Regressor train(const std::vector<Example>& examples, const Schedule& schedule, Chance& chance);

/** Prints the errors from 250 Hz to 4 kHz, and how they compare with the stated ones. */
void printValidation(const Regressor& regressor, const std::vector<Example>& examples,
                     const char* title);
} // namespace tailfit::training
