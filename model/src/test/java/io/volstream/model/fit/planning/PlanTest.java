package io.volstream.model.fit.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.testing.SimulatedQuotes;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlanTest {
    private static int secondsOfLife(double volatility) {
        CleanSurface first = new SurfaceCleaner(0, Tunings.AUTO, AmericanConversion::standard)
                .clean(SimulatedQuotes.surface(SimulatedQuotes.chain("F1", 0.2, 60, volatility)))
                .surface();
        Plan plan = Planner.plan(first, null, Tunings.LEARNT).plan();
        return IntStream.range(0, 3600)
                .filter(later ->
                        !plan.isRecent(new CleanSurface(first.asOf().plusSeconds(later), 0, 0, first.smiles())))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void productsThatStartTogetherAreNotPlannedAgainTogether() {
        List<Integer> lives = new Random(1)
                .doubles(20, 0.3, 0.31)
                .mapToObj(PlanTest::secondsOfLife)
                .toList();

        assertThat(lives).allMatch(seconds -> seconds > 14 * 60 && seconds <= 15 * 60);
        assertThat(lives.stream().distinct()).hasSizeGreaterThan(10);
    }
}
