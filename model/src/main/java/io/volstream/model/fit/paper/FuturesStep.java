package io.volstream.model.fit.paper;

import io.volstream.model.futures.FutureEstimate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/**
 * The second half of the paper's alternation: the futures that minimise the functional while a is held.
 *
 * @param alpha4 the weight of the move of the initial condition, in the L2 norm over y
 * @param alpha5 the weight of the future's relative move
 */
record FuturesStep(double alpha4, double alpha5) {
    private static final double WIDEST_MOVE = 0.5;
    private static final int MOST_EVALUATIONS = 1000;

    /** Moves each future of a level that has just been solved, and returns the largest change in a log. */
    double adjust(CallMisfit level) {
        Map<String, List<Integer>> byContract = IntStream.range(0, level.moves.length)
                .boxed()
                .collect(Collectors.groupingBy(s -> level.quotes.smiles().get(s).contract()));
        double largest = 0;
        for (List<Integer> smiles : byContract.values()) {
            FutureEstimate future = level.quotes.smiles().get(smiles.get(0)).future();
            double before = level.moves[smiles.get(0)];
            UnivariateObjectiveFunction functional = new UnivariateObjectiveFunction(move -> penalty(
                            move - future.centre())
                    + smiles.stream().mapToDouble(s -> level.ofSmile(s, move)).sum());
            double best = new BrentOptimizer(1e-8, 1e-8)
                    .optimize(
                            new MaxEval(MOST_EVALUATIONS),
                            functional,
                            GoalType.MINIMIZE,
                            new SearchInterval(-WIDEST_MOVE, WIDEST_MOVE, before))
                    .getPoint();
            smiles.forEach(s -> level.moves[s] = best);
            largest = Math.max(largest, Math.abs(best - before));
        }
        return largest;
    }

    private double penalty(double move) {
        double payoff = 0;
        for (int j = 0; j < CrankNicolson.NODES; j++) {
            double y = CrankNicolson.y(j);
            payoff += CrankNicolson.DY * Math.pow(CrankNicolson.payoff(y - move) - CrankNicolson.payoff(y), 2);
        }
        return alpha4 * payoff + alpha5 * Math.pow(Math.expm1(move), 2);
    }
}
