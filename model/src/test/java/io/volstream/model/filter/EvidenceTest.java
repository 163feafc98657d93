package io.volstream.model.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.model.calendar.TradingDays;
import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.curve.CurvePrior;
import io.volstream.model.kernel.matrix.NormalEquations;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.testing.SimulatedQuotes;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvidenceTest {
    private static List<Innovation> innovations(Random random) {
        SurfaceCleaner cleaner = new SurfaceCleaner(0, OptionalDouble.empty(), AmericanConversion::standard);
        PriceSurface first = SimulatedQuotes.settled(SimulatedQuotes.exact(SimulatedQuotes::skewed, 60, 0.3));
        SurfaceFilter filter = new SurfaceFilter(
                cleaner,
                quotes -> Map.of(),
                new SurfaceFilter.Options(
                        Duration.ofDays(1), new TradingDays(Optional.empty()), CurvePrior.neutral(), true));
        FilteredSurface filtered = filter.update(Knowledge.NONE, first);
        Knowledge before = filtered.next(filtered.outcomes(), List.of(new BitSet()));
        PriceSurface next = SimulatedQuotes.settled(SimulatedQuotes.repriced(
                SimulatedQuotes.moved(first, 3600, 1), price -> price * (1.02 + 0.003 * random.nextGaussian())));
        return filter.measure(before, next).expiries().get(0).innovations();
    }

    /** The largest step takes the product of the variances past what a double holds. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 30, 1e20})
    void theShortSumsAreThoseOfEveryOuterProduct(double jump) {
        Random random = new Random(1);
        List<Innovation> innovations = innovations(random);
        NormalEquations plain = new NormalEquations(TermFilter.FACTORS);
        double squares = 0;
        double widening = 0;
        for (Innovation one : innovations) {
            one.forgetVerdict();
            one.weight = random.nextDouble();
        }
        innovations.get(0).standing = Innovation.Standing.SUSPECT;
        for (Innovation one : innovations.subList(1, innovations.size())) {
            plain.add(one.loadings, one.surprise, one.weight / one.variance(jump));
            squares += one.weight * one.surprise * one.surprise / one.variance(jump);
            widening += Math.log(one.variance(jump) / one.variance(1));
        }

        Evidence evidence = Evidence.of(innovations, jump);

        assertThat(evidence.quotes()).isEqualTo(innovations.size() - 1).isGreaterThan(20);
        Offset<Double> rounding = Offset.offset(1e-9 * plain.matrix().get(0, 0));
        assertThat(evidence.information()).containsExactly(plain.matrix().rows(), rounding);
        assertThat(evidence.right()).containsExactly(plain.right(), rounding);
        assertThat(evidence.squares()).isCloseTo(squares, withinPercentage(1e-9));
        assertThat(evidence.widening()).isCloseTo(widening, Offset.offset(1e-9));
    }
}
