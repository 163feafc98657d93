package io.volstream.model.packed;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.FuturePrice;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.PriceSurface;
import io.volstream.model.market.VolatilityQuote;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PriceChangesTest {
    private static final Instant START = Instant.parse("2024-03-01T19:30:00Z");
    private static final double[] ODD = {
        Double.NaN,
        -0.0,
        0,
        1e-9,
        1e-10,
        -37.63,
        1e15,
        1e300,
        Double.MIN_VALUE,
        Double.NEGATIVE_INFINITY,
        999_999.999_999_999
    };

    private final Random random = new Random(1);

    private double number() {
        return switch (random.nextInt(8)) {
            case 0 -> ODD[random.nextInt(ODD.length)];
            case 1 -> random.nextGaussian();
            default -> random.nextInt(100_000) / Math.pow(10, random.nextInt(6));
        };
    }

    private Instant time() {
        return switch (random.nextInt(8)) {
            case 0 -> null;
            case 1 -> random.nextBoolean() ? Instant.MIN : Instant.MAX;
            default -> START.plusNanos(random.nextInt(3) * 700_000_001L);
        };
    }

    private OptionQuote quote() {
        return new OptionQuote(
                List.of(OptionType.values()).get(random.nextInt(2)),
                List.of(ExerciseStyle.values()).get(random.nextInt(3)),
                random.nextInt(10) == 0 ? number() : 70 + random.nextInt(10) / 2.0,
                number(),
                number(),
                number(),
                random.nextBoolean() ? 0.01 : number(),
                random.nextBoolean() ? 80 : number(),
                time(),
                random.nextInt(5) == 0 ? new VolatilityQuote(number(), number(), number(), number(), number()) : null);
    }

    private PriceSurface after(PriceSurface before) {
        List<OptionChain> chains = new ArrayList<>();
        for (OptionChain chain : before.chains()) {
            List<OptionQuote> quotes = new ArrayList<>(chain.quotes());
            quotes.removeIf(quote -> random.nextInt(5) == 0);
            quotes.replaceAll(quote -> random.nextInt(5) == 0 ? quote.withFuture(number()) : quote);
            IntStream.range(0, random.nextInt(6)).forEach(i -> quotes.add(quote()));
            quotes.sort(Comparator.comparingDouble(OptionQuote::strike));
            if (random.nextInt(10) == 0) {
                Collections.shuffle(quotes, random);
            }
            chains.add(chain.withQuotes(quotes).withFuture(number()));
        }
        chains.removeIf(chain -> random.nextInt(10) == 0);
        if (random.nextBoolean()) {
            chains.add(
                    random.nextInt(chains.size() + 1),
                    OptionChain.of(
                            "M\ud800" + random.nextInt(3),
                            START.plusSeconds(random.nextInt(3)),
                            number(),
                            number(),
                            List.of()));
        }
        List<FuturePrice> futures = IntStream.range(0, random.nextInt(4))
                .mapToObj(i -> new FuturePrice("M" + random.nextInt(2), number(), number(), time(), time()))
                .toList();
        return PriceSurface.of("SIM", before.asOf().plusMillis(random.nextInt()), futures, chains);
    }

    @Test
    void anySurfaceComesBackExactlyAndItsBytesGoByValuesAlone() {
        PriceSurface written = PriceSurface.of("SIM", START, List.of());
        PriceSurface read = PriceChanges.read(PriceChanges.write(written, null), null);
        for (int i = 0; i < 3000; i++) {
            PriceSurface next = after(written);
            byte[] bytes = PriceChanges.write(next, written);
            assertThat(PriceChanges.write(next, read)).isEqualTo(bytes);

            read = PriceChanges.read(bytes, read);
            assertThat(read).isEqualTo(next);
            written = next;
        }
    }

    private static PriceSurface thousandQuotes(IntPredicate moved) {
        List<OptionQuote> quotes = IntStream.range(0, 1000)
                .mapToObj(i -> OptionQuote.ofPrice(
                                OptionType.CALL,
                                ExerciseStyle.AMERICAN,
                                i / 2.0,
                                (2000 - i + (moved.test(i) ? 7 : 0)) / 100.0)
                        .withFuture(moved.test(i) ? 80.25 : 80)
                        .withTime(moved.test(i) ? START.plusSeconds(1) : START))
                .toList();
        return PriceSurface.of("SIM", START, List.of(OptionChain.of("M1", START.plusSeconds(9999), 80, 0, quotes)));
    }

    @Test
    void aPriceThatMovesTakesTwoBytesAndOneThatStandsNone() {
        PriceSurface before = thousandQuotes(i -> false);

        assertThat(PriceChanges.write(thousandQuotes(i -> true), before)).hasSizeLessThan(2100);
        assertThat(PriceChanges.write(thousandQuotes(i -> i % 100 == 0), before))
                .hasSizeLessThan(100);
    }
}
