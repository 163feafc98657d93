package io.volstream.model.fit.paper;

import java.util.OptionalDouble;

/**
 * The weights that were set by hand, in the units of the paper's functional. The rest follow its section 4.2.
 *
 * @param prior alpha1
 * @param strike alpha2
 * @param time alpha3
 * @param payoff alpha4
 * @param future alpha5, of a future's relative move
 * @param level alpha6 over the square of the step between levels
 */
public record PaperWeights(
        OptionalDouble prior,
        OptionalDouble strike,
        OptionalDouble time,
        OptionalDouble payoff,
        OptionalDouble future,
        OptionalDouble level) {
    /** Returns the values of alpha2 to try, the largest first. */
    double[] strikeChoices() {
        return strike.isPresent() ? new double[] {strike.getAsDouble()} : new double[] {1e-2, 1e-3, 1e-4};
    }

    double priorAt(double alpha2) {
        return prior.orElse(0.01 * alpha2);
    }

    double timeAt(double alpha2) {
        return time.orElse(0.1 * alpha2);
    }

    double levelAt(double alpha2) {
        return level.orElse(0.01 * alpha2 / (CrankNicolson.DY * CrankNicolson.DY));
    }
}
