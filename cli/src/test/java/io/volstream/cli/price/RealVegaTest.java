package io.volstream.cli.price;

import static io.volstream.model.market.OptionType.CALL;
import static io.volstream.model.market.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.volstream.cli.testing.Printed;
import io.volstream.model.calibration.CalibrationSettings;
import io.volstream.model.calibration.CalibrationState;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.kernel.matrix.Interpolation;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.pricing.BookPricer;
import io.volstream.model.pricing.BookRisk;
import io.volstream.model.pricing.Fixing;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.model.testing.PlainBlack;
import io.volstream.model.testing.SharedData;
import io.volstream.schemas.json.FamilyJson;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sets the adjoint's Greeks against the calibrator itself: real smiles are bumped, quoted and fitted again. */
class RealVegaTest {
    private static final double RATE = 0.02;
    private static final double BUMP = 0.002;
    private static final int EXPIRIES = 3;
    private static final int ON_LISTED_SMILES = 2;

    private final List<Expiry> expiries = new ArrayList<>();
    private final List<Smile> smiles = new ArrayList<>();
    private final SoftAssertions softly = new SoftAssertions();
    private Instant now;
    private int regroupings;

    /** Fits the smiles with some volatility added, and with the futures moved by a share. */
    private Family fit(ToDoubleBiFunction<Expiry, Double> added, double move) {
        List<OptionChain> chains = new ArrayList<>();
        for (int e = 0; e < EXPIRIES; e++) {
            Expiry expiry = expiries.get(e);
            Smile smile = smiles.get(e);
            double root = Math.sqrt(expiry.tau());
            double future = expiry.future() * (1 + move);
            List<OptionQuote> quotes = new ArrayList<>();
            for (int i = -30; i <= 30; i++) {
                double strike = smile.strikeAt(0.1 * i * smile.blackVol(expiry.future()) * root);
                OptionType type = i < 0 ? PUT : CALL;
                double vol = smile.blackVol(strike) + added.applyAsDouble(expiry, strike);
                double discount = Math.exp(-RATE * expiry.tau());
                quotes.add(OptionQuote.ofBidAsk(
                        type,
                        ExerciseStyle.EUROPEAN,
                        strike,
                        discount * PlainBlack.price(type, future, strike, (vol - 1e-4) * root),
                        discount * PlainBlack.price(type, future, strike, (vol + 1e-4) * root)));
            }
            chains.add(new OptionChain(expiry.contract(), expiry.expiry(), future, RATE, quotes));
        }
        return Calibrator.of(CalibrationSettings.defaults().withFutureNoise(0))
                .update(CalibrationState.empty(), PriceSurface.of("X", now, chains))
                .findFamily()
                .orElseThrow();
    }

    private List<Position> book() {
        Expiry last = expiries.get(EXPIRIES - 1);
        String name = last.contract();
        Instant end = last.expiry();
        double future = last.future();
        List<Fixing> month = IntStream.range(0, 20)
                .mapToObj(day -> Fixing.at(end.minus(Duration.ofDays(22 - day))))
                .toList();
        return List.of(
                Position.of("European", new Instrument.European(CALL, name, future, end), 1),
                Position.of("American", new Instrument.American(PUT, name, 0.95 * future, end), 1),
                Position.of(
                        "early", new Instrument.European(CALL, name, 1.08 * future, end.minus(Duration.ofDays(14))), 1),
                Position.of("Asian", new Instrument.Asian(PUT, name, 0.93 * future, end, month), 1),
                Position.of(
                        "in",
                        new Instrument.Barrier(
                                PUT, name, future, end, 0.85 * future, Instrument.Knock.DOWN_AND_IN, List.of()),
                        1),
                Position.of(
                        "out",
                        new Instrument.Barrier(
                                CALL, name, future, end, 0.88 * future, Instrument.Knock.DOWN_AND_OUT, List.of()),
                        1));
    }

    private static double[] prices(Family family, List<Position> book) {
        return BookPricer.of(family).value(book).positions().stream()
                .mapToDouble(one -> one.price())
                .toArray();
    }

    /** Reads a file's first smiles, and returns the risk of each trade on their fit. */
    private List<BookRisk> risks(String file) {
        Family real = FamilyJson.read(
                Printed.by("calibrate", SharedData.path("market/tidy/" + file), "--max-expiry", "125d", "--json")
                        .out()
                        .lines()
                        .findFirst()
                        .orElseThrow());
        now = real.currentLevel().asOf();
        List<Expiry> listed = real.currentLevel().expiries();
        expiries.addAll(listed.subList(listed.size() - EXPIRIES, listed.size()));
        expiries.forEach(expiry -> smiles.add(VolatilitySurface.of(real).smile(expiry.contract(), expiry.expiry())));
        BookPricer pricer = BookPricer.of(fit((expiry, strike) -> 0, 0));
        holdThetaOfABarrierOutOfReach(pricer);
        return book().stream().map(one -> pricer.risk(List.of(one))).toList();
    }

    /** Its theta comes from the adjoint and the tangents, and the European's from Black's formula. */
    private void holdThetaOfABarrierOutOfReach(BookPricer pricer) {
        Expiry last = expiries.get(EXPIRIES - 1);
        double strike = 1.2 * last.future();
        Instrument barrier = new Instrument.Barrier(
                CALL, last.contract(), strike, last.expiry(), 50 * strike, Instrument.Knock.UP_AND_OUT, List.of());
        Instrument european = new Instrument.European(CALL, last.contract(), strike, last.expiry());
        softly.assertThat(pricer.risk(List.of(Position.of("", barrier, 1))).theta())
                .as("theta")
                .isCloseTo(pricer.risk(List.of(Position.of("", european, 1))).theta(), withinPercentage(1));
    }

    private static List<Integer> sheets(Family family) {
        return family.currentLevel().expiries().stream().map(Expiry::sheet).toList();
    }

    /**
     * Holds each trade's vega in some buckets to a bump of them, within a share of its whole vega. A bump that moves an
     * expiry to another sheet changes its future's earlier smiles by a jump, which only the first trades do not read.
     */
    private void check(
            List<BookRisk> risks,
            Predicate<BookRisk.Vega> buckets,
            ToDoubleBiFunction<Expiry, Double> bump,
            double... shares) {
        Family higher = fit(bump, 0);
        Family lower = fit((expiry, strike) -> -bump.applyAsDouble(expiry, strike), 0);
        double[] up = prices(higher, book());
        double[] down = prices(lower, book());
        boolean regrouped = !sheets(higher).equals(sheets(lower));
        regroupings += regrouped ? 1 : 0;
        for (int t = 0; t < (regrouped ? ON_LISTED_SMILES : risks.size()); t++) {
            List<BookRisk.Vega> own = risks.get(t).vegas();
            double whole = own.stream().mapToDouble(BookRisk.Vega::vega).sum();
            softly.assertThat(own.stream()
                                    .filter(buckets)
                                    .mapToDouble(BookRisk.Vega::vega)
                                    .sum()
                            / whole)
                    .as(
                            "%s at %s",
                            book().get(t).id(), own.stream().filter(buckets).findFirst())
                    .isCloseTo(0.01 * (up[t] - down[t]) / (2 * BUMP) / whole, within(shares[t]));
        }
    }

    /** Each fit rounds a pillar's corners in its own way, which shows most in a trade that reads the local volatility. */
    @ParameterizedTest
    @CsvSource({"wti-2020.csv, 0.03, 0.06, 0", "gas-2020.csv.gz, 0.06, 0.12, 6"})
    void vegasAndTheDeltaAgreeWithFittingAgain(String file, double asian, double barrier, int mostRegroupings) {
        List<BookRisk> risks = risks(file);
        for (Expiry bumped : expiries) {
            check(
                    risks,
                    vega -> vega.expiry().equals(bumped.expiry()),
                    (expiry, strike) -> expiry.equals(bumped) ? BUMP : 0,
                    0.03,
                    0.03,
                    0.03,
                    0.03,
                    0.03,
                    0.03);
        }
        List<BookRisk.Vega> pillars = risks.get(ON_LISTED_SMILES).vegas();
        assertThat(pillars).hasSize(5 * EXPIRIES);
        for (int b = 5; b < pillars.size(); b++) {
            BookRisk.Vega pillar = pillars.get(b);
            double[] strikes = pillars.subList(b / 5 * 5, b / 5 * 5 + 5).stream()
                    .mapToDouble(BookRisk.Vega::strike)
                    .toArray();
            double[] hat = new double[5];
            hat[b % 5] = BUMP;
            check(
                    risks,
                    vega -> vega.expiry().equals(pillar.expiry()) && vega.bucket() == pillar.bucket(),
                    (expiry, strike) ->
                            expiry.expiry().equals(pillar.expiry()) ? Interpolation.linear(strikes, hat, strike) : 0,
                    0.03,
                    0.03,
                    0.03,
                    asian,
                    barrier,
                    barrier);
        }
        softly.assertThat(regroupings)
                .as("of 13 bumps, those that change the sheets")
                .isLessThanOrEqualTo(mostRegroupings);
        double[] up = prices(fit((expiry, strike) -> 0, 0.005), book());
        double[] down = prices(fit((expiry, strike) -> 0, -0.005), book());
        for (int t = 0; t < risks.size(); t++) {
            softly.assertThat(risks.get(t).futures().get(0).delta())
                    .as("delta of %s", book().get(t).id())
                    .isCloseTo(
                            (up[t] - down[t])
                                    / (0.01 * expiries.get(EXPIRIES - 1).future()),
                            within(0.01));
        }
        softly.assertAll();
    }
}
