package io.volstream.ops.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.volstream.cli.testing.Markets;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.Setting;
import io.volstream.model.family.Family;
import io.volstream.model.family.Status;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.Smile;
import io.volstream.model.pricing.VolatilitySurface;
import io.volstream.ops.cluster.Cluster;
import io.volstream.research.simulation.SimulatedMarket;
import io.volstream.schemas.json.FamilyJson;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceTopologyTest {
    private static final String QUOTES = Topics.defaults().quotes();

    @TempDir
    private Path directory;

    private Rig rig() throws IOException {
        return new Rig(directory, Cluster.LARGEST_RECORD);
    }

    @Test
    void aQuietMarketGetsItsLastFamilyAfterAnIntervalAndOnlyOnce() throws IOException {
        try (Rig rig = rig()) {
            rig.send(Markets.ticks("SIM", 0, 2));
            rig.pass(900);
            assertThat(rig.families).hasSize(1);

            rig.pass(200);
            assertThat(rig.families).hasSize(2);
            rig.pass(5000);
            assertThat(rig.json()).isEqualTo(Markets.calibrate(Markets.ticks("SIM", 0, 2)));
            assertThat(rig.quoteFits).last().satisfies(fits -> {
                assertThat(fits.sequence()).isEqualTo(2);
                assertThat(fits.quotes()).hasSize(11);
            });
        }
    }

    @Test
    void familiesDoNotWaitForQuotesThatAreBeingPricedForDisplay() throws IOException {
        try (Rig rig = rig()) {
            List<Runnable> slow = new ArrayList<>();
            rig.background = slow::add;
            List<MarketEvent> ticks = Markets.ticks("SIM", 0, 4);
            rig.send(ticks.subList(0, ticks.size() / 2));
            rig.pass(300);
            rig.send(ticks.subList(ticks.size() / 2, ticks.size()));
            rig.pass(300);
            assertThat(rig.families).hasSize(3);
            assertThat(rig.quoteFits).isEmpty();

            assertThat(slow).hasSize(1);
            slow.get(0).run();
            rig.pass(200);

            assertThat(rig.quoteFits).extracting(QuoteFits::sequence).containsExactly(1L);
        }
    }

    @Test
    void aSurfaceLeftOpenByARestartStillCloses() throws IOException {
        try (Rig rig = rig()) {
            rig.send(Markets.ticks("SIM", 0, 1));
            rig.restart();
            rig.pass(1200);

            assertThat(rig.json()).hasSize(1).isEqualTo(Markets.calibrate(Markets.ticks("SIM", 0, 1)));
        }
    }

    @Test
    void neitherAPauseInAFileNorAnOvertakenHeartbeatSplitsASurface() throws IOException {
        try (Rig rig = rig()) {
            for (MarketEvent event : Markets.ticks("SIM", 0, 1)) {
                rig.send(QUOTES, rig.bytes(event), new RecordHeader("vs-file", new byte[0]));
                rig.pass(1500);
            }
            byte[] heartbeat = rig.bytes(new Heartbeat("SIM", Markets.START));
            rig.send(
                    QUOTES,
                    heartbeat,
                    new RecordHeader(
                            "vs-after",
                            ByteBuffer.allocate(16).putLong(5).putLong(1000).array()));
            assertThat(rig.families).isEmpty();

            rig.send(QUOTES, heartbeat);
            assertThat(rig.json()).isEqualTo(Markets.calibrate(Markets.ticks("SIM", 0, 1)));
        }
    }

    @Test
    void onlyTheQuoteDated2099IsRejectedAndNoProductsClockTouchesAnothers() throws IOException {
        Instant old = Instant.parse("2015-06-05T15:00:00Z");
        int weekend = 3 * 86_400;
        List<MarketEvent> good = new ArrayList<>();
        try (Rig rig = rig()) {
            for (int second : new int[] {0, 1, 2, 3, weekend, weekend + 1}) {
                List<MarketEvent> both = new ArrayList<>(Markets.tick("SIM", Markets.START, second));
                both.addAll(Markets.tick("OLD", old, second));
                good.addAll(both);
                rig.send(both);
                if (second == 1) {
                    rig.send(Markets.tick("SIM", Instant.parse("2099-01-01T00:00:00Z"), 0)
                            .subList(3, 4));
                } else if (second == 2) {
                    rig.restart();
                }
            }
            rig.pass(1200);

            assertThat(rig.letters).singleElement().satisfies(letter -> {
                assertThat(letter.offset()).isEqualTo(48);
                assertThat(letter.reason()).contains("2099");
            });
            assertThat(rig.json()).hasSize(12).isEqualTo(Markets.byProduct(Markets.calibrate(good)));
            assertThat(rig.families).last().matches(family -> family.levels().size() > 2);
        }
    }

    @Test
    void unreadableValuesBecomeDeadLettersAndTheGoodOnesGoOn() throws IOException {
        try (Rig rig = rig()) {
            List<MarketEvent> good = Markets.ticks("SIM", 0, 1);
            byte[] whole = rig.bytes(good.get(1));
            rig.send(good.subList(0, 5));
            Stream.of(null, new byte[0], "{}".getBytes(StandardCharsets.UTF_8), Arrays.copyOf(whole, 30), new byte[] {
                        0, 0, 0, 9, 9, 2
                    })
                    .forEach(value -> rig.send(QUOTES, value));
            rig.send(good.subList(5, good.size()));
            rig.pass(1200);

            assertThat(rig.letters).extracting(DeadLetter::offset).containsExactly(5L, 6L, 7L, 8L, 9L);
            assertThat(rig.letters)
                    .extracting(DeadLetter::reason)
                    .zipSatisfy(
                            List.of("null", "empty", "magic byte", "cut short", "no Avro schema with id 2313"),
                            (reason, word) -> assertThat(reason).contains(word));
            assertThat(rig.json()).isEqualTo(Markets.calibrate(good));
        }
    }

    @Test
    void rawLinesAndARateCurveGiveTheFamiliesOfTheFile() throws IOException {
        List<MarketEvent> events = new ArrayList<>(
                List.of(new RateTick("SIM", Markets.START, 0.1, 0.05), new RateTick("SIM", Markets.START, 1, 0.05)));
        events.addAll(Markets.ticks("SIM", 0, 2));
        try (Rig rig = rig()) {
            rig.send(Topics.defaults().raw(), (Markets.csv(events) + "not,a,row\n").getBytes(StandardCharsets.UTF_8));
            rig.pass(1200);

            assertThat(rig.json()).hasSize(2).isEqualTo(Markets.calibrate(events));
            assertThat(rig.families.get(0).currentLevel().expiries().get(0).discount())
                    .isCloseTo(Math.exp(-0.05 * 150 / 365), within(1e-12));
            assertThat(rig.letters).singleElement().satisfies(letter -> {
                assertThat(letter.topic()).isEqualTo(Topics.defaults().raw());
                assertThat(letter.reason()).startsWith("line 28: ");
            });
        }
    }

    @Test
    void aFailedFitKeepsTheLastGoodLevelsAndStopsNoOtherProduct() throws IOException {
        try (Rig rig = rig()) {
            rig.send(Markets.ticks("SIM", 0, 1));
            for (String product : List.of("SIM", "BAD")) {

                ExpiryTime expiry = new ExpiryTime.At(Markets.START.plus(Duration.ofDays(150)));
                Instant later = Markets.START.plusSeconds(3600);
                rig.send(List.of(new FutureTick(product, later, "M1", null, 80)));
                for (int strike = 60; strike < 100; strike++) {
                    OptionQuote crossed = OptionQuote.ofBidAsk(OptionType.CALL, ExerciseStyle.EUROPEAN, strike, 9, 3);
                    rig.send(List.of(new OptionTick(product, later, "M1", expiry, crossed)));
                }
            }
            rig.pass(1200);

            assertThat(rig.families).extracting(Family::status).containsExactly(Status.OK, Status.FAILED);
            assertThat(rig.families.get(1).currentLevel().sheets())
                    .isEqualTo(rig.families.get(0).currentLevel().sheets());
            assertThat(rig.families.get(1).currentLevel().expiries())
                    .allMatch(expiry -> expiry.quality().status() == Status.FAILED);
            assertThat(rig.letters)
                    .singleElement()
                    .matches(letter ->
                            letter.product().equals("BAD") && letter.kind().equals(DeadLetter.CALIBRATION));
        }
    }

    @Test
    void optionsThatComeLateAreReadAgainstTheFutureOfTheirOwnTime() throws IOException {
        List<MarketEvent> chain = Markets.tick("SIM", Markets.START, 0);
        double future = ((FutureTick) chain.get(0)).price();
        List<MarketEvent> feed = new ArrayList<>(chain.subList(0, 1));
        for (int tick = 1; tick <= 200; tick++) {
            feed.add(new FutureTick("SIM", Markets.START.plusMillis(10L * tick), "M1", null, future + tick / 100.0));
        }
        feed.addAll(chain.subList(1, chain.size()));
        try (Rig rig = rig()) {
            rig.send(feed);
            rig.pass(1200);
            List<String> fromFile = Markets.calibrate(feed);
            Smile expected = VolatilitySurface.of(FamilyJson.read(fromFile.get(fromFile.size() - 1)))
                    .smile(Markets.START.plus(Duration.ofDays(150)));
            Smile live = VolatilitySurface.of(rig.families.get(rig.families.size() - 1))
                    .smile(Markets.START.plus(Duration.ofDays(150)));
            assertThat(live.future()).isCloseTo(future + 2, within(0.01));
            for (double strike : new double[] {70, 80, 90}) {
                assertThat(live.impliedVol(strike))
                        .isCloseTo(expected.impliedVol(strike), within(2e-4))
                        .isCloseTo(0.3 - 0.1 * Math.log(strike / future), within(2e-3));
            }
        }
    }

    @Test
    void theCalibratorIsHandedTheOldStateWhenOptionsChange() throws IOException {
        try (Rig rig = rig()) {
            Settings dearer = Settings.defaults().with(Setting.RATE, "0.001");
            rig.send(Markets.ticks("SIM", 0, 4));
            rig.restart(dearer);
            rig.send(Markets.ticks("SIM", 4, 7));
            rig.restart(dearer.with(Setting.LEVEL_STEP, "0.002"));
            rig.pass(1200);

            assertThat(rig.families).extracting(Family::sequence).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L);
            assertThat(rig.families.get(3).levels())
                    .hasSizeGreaterThanOrEqualTo(rig.families.get(2).levels().size())
                    .hasSizeGreaterThan(1);
        }
    }

    @Test
    void aFamilyTooLargeForItsTopicLosesItsFarLevelsOrIsRefused() throws IOException {
        try (Rig rig = new Rig(directory, 1500)) {
            rig.send(SimulatedMarket.crude(1, 0).tick(Markets.START));
            rig.pass(1200);
            rig.send(Markets.ticks("SIM", 0, 10));
            rig.pass(1200);

            assertThat(rig.letters)
                    .singleElement()
                    .matches(letter -> letter.product().equals("SIM-CRUDE")
                            && letter.kind().equals(DeadLetter.TOO_LARGE));
            Family whole = FamilyJson.read(
                    Markets.calibrate(Markets.ticks("SIM", 0, 10)).get(9));
            assertThat(rig.families).hasSize(10).last().satisfies(family -> {
                assertThat(family.message()).contains("levels fit in a record");
                assertThat(family.currentLevel()).isEqualTo(whole.currentLevel());
                assertThat(whole.levels())
                        .containsSequence(family.levels())
                        .hasSizeGreaterThan(family.levels().size());
            });
        }
    }

    @Test
    void aFeedThatGoesOnAtTheTrueTimeWinsOverAJumpOfWeeksThroughARestart() throws IOException {
        try (Rig rig = rig()) {
            rig.send(Markets.ticks("SIM", 0, 1));
            rig.send(Markets.tick("SIM", Markets.START, 21 * 86_400));
            rig.send(Markets.ticks("SIM", 1, 3));
            rig.restart();
            rig.send(Markets.ticks("SIM", 3, 5));
            rig.pass(1200);

            assertThat(rig.letters).hasSize(24);
            assertThat(rig.families)
                    .last()
                    .satisfies(family -> assertThat(family.levels())
                            .isEqualTo(FamilyJson.read(Markets.calibrate(Markets.ticks("SIM", 3, 5))
                                            .get(1))
                                    .levels()));
        }
    }

    @Test
    void productsHaveALimitAndAnIdleOneLeavesItsPlace() throws IOException {
        try (Rig rig = rig()) {
            long day = Duration.ofDays(1).toMillis();
            rig.maxProducts = 1;
            rig.restart();
            rig.send(Markets.ticks("SMI", 0, 1));
            rig.send(Markets.ticks("SIM", 0, 1));
            rig.pass(29 * day, day);
            assertThat(rig.letters)
                    .hasSize(12)
                    .allMatch(letter -> letter.reason().contains("--max-products"));
            assertThat(rig.latest).hasSize(1);

            rig.pass(2 * day, day);
            assertThat(rig.latest).hasSize(2).last().isNull();
            assertThat(rig.entries("books")).isEmpty();
            assertThat(rig.entries("levels"))
                    .as("the count of families, and the place in their index")
                    .hasSize(2);

            rig.send(Markets.ticks("SIM", 0, 1));
            rig.pass(1200);
            assertThat(rig.families).extracting(Family::product).containsExactly("SMI", "SIM");
        }
    }

    @Test
    void chainsGiveTheFamiliesOfTheirQuotesAndEachLateOneIsADeadLetterOfItsOwn() throws IOException {
        List<MarketEvent> late = Markets.tick("SIM", Markets.START.minusSeconds(7200), 0);
        try (Rig rig = rig()) {
            for (int second = 0; second < 4; second++) {
                rig.sendChain(Markets.tick("SIM", Markets.START, second));
                rig.restart();
            }
            rig.sendChain(late);
            rig.pass(1200);

            assertThat(rig.json()).isEqualTo(Markets.calibrate(Markets.ticks("SIM", 0, 4)));
            assertThat(rig.letters).extracting(rig::eventOf).isEqualTo(late);
        }
    }

    @Test
    void theCurrentTopicHasOneLevelAndThinningTheOthersChangesNoFit() throws IOException {
        try (Rig rig = rig()) {
            rig.publishedLevels = 2;
            rig.restart();
            rig.send(Markets.ticks("SIM", 0, 6));
            rig.pass(1200);

            List<Family> whole = Markets.calibrate(Markets.ticks("SIM", 0, 6)).stream()
                    .map(FamilyJson::read)
                    .toList();
            assertThat(whole.get(5).levels()).hasSizeGreaterThan(2);
            assertThat(rig.current)
                    .extracting(FamilyJson::write)
                    .isEqualTo(whole.stream()
                            .map(family -> FamilyJson.write(family.withLevels(List.of(family.currentLevel()), 0)))
                            .toList());
            assertThat(rig.latest).isEqualTo(rig.families).last().satisfies(family -> {
                assertThat(family.levels()).hasSize(2);
                assertThat(family.currentLevel()).isEqualTo(rig.current.get(5).currentLevel());
            });
        }
    }
}
