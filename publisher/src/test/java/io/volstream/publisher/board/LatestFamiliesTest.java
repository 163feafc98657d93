package io.volstream.publisher.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.volstream.model.family.Family;
import io.volstream.publisher.testing.Samples;
import io.volstream.schemas.topics.DeadLetter;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LatestFamiliesTest {
    private final LatestFamilies board = new LatestFamilies(3);

    private void post(long sequence, long second) {
        board.post(Samples.family("CL", sequence), Samples.AS_OF.plusSeconds(second));
    }

    @Test
    void historyKeepsTheLatestAndStartsOverWithTheService() {
        IntStream.rangeClosed(1, 5).forEach(i -> post(i, i));
        assertThat(board.history("CL")).extracting(Summary::sequence).containsExactly(3L, 4L, 5L);
        post(1, 6);
        assertThat(board.history("CL")).extracting(Summary::sequence).containsExactly(1L);
    }

    @Test
    void stalenessFollowsTheFeedsOwnPaceAndIgnoresOneLongGap() {
        post(1, 0);
        post(2, 1);
        post(3, 3601);
        assertThat(board.find("CL").orElseThrow().staleAfter()).isEqualTo(Duration.ofSeconds(10));
        post(4, 3901);
        post(5, 4201);
        assertThat(board.find("CL").orElseThrow().staleAfter()).isEqualTo(Duration.ofMinutes(15));
    }

    @Test
    void onlyTheNewestDeadLettersAreKept() {
        IntStream.range(0, 250)
                .forEach(i ->
                        board.post(new DeadLetter("raw", 0, i, "", DeadLetter.UNREADABLE, "", null), Samples.AS_OF));
        assertThat(board.refusals())
                .hasSize(200)
                .first()
                .extracting(Refusal::offset)
                .isEqualTo(249L);
    }

    @Test
    void oneProductsDeadLettersHideNoneOfAnothers() {
        IntStream.range(0, 2200)
                .forEach(i -> board.post(
                        new DeadLetter("raw", 0, i, i < 2000 ? "CL" : "NG", DeadLetter.REJECTED, "", null),
                        Samples.AS_OF));

        assertThat(board.refusalCounts()).isEqualTo(Map.of("CL", 2000L, "NG", 200L));
        assertThat(board.refusals("CL"))
                .hasSize(200)
                .allMatch(refusal -> refusal.product().equals("CL"));
        assertThat(board.refusals())
                .hasSize(200)
                .filteredOn(refusal -> refusal.product().equals("CL"))
                .hasSize(100);
    }

    @Test
    void aFloodOfOneCauseHidesNoOtherAndIsCounted() {
        board.post(new DeadLetter("raw", 0, 0, "CL", DeadLetter.UNREADABLE, "no strike", null), Samples.AS_OF);
        IntStream.range(1, 1000)
                .forEach(i -> board.post(
                        new DeadLetter(
                                "raw",
                                0,
                                i,
                                "CL",
                                DeadLetter.REJECTED,
                                "late: dated " + Samples.AS_OF.plusMillis(i),
                                null),
                        Samples.AS_OF));

        assertThat(board.refusals())
                .hasSize(200)
                .last()
                .matches(oldest -> oldest.reason().equals("no strike"));
        assertThat(board.countAlike(board.refusals().get(0))).isEqualTo(999);
    }

    @Test
    void aJumpIsToldOfForFiveMinutesThoughQuietUpdatesFollow() {
        Instant now = Samples.AS_OF;
        board.post(Samples.quoted("CL", 1, now, 80, 0.30), now);
        board.post(Samples.quoted("CL", 2, now, 76, 0.34), now.plusSeconds(1));
        board.post(Samples.quoted("CL", 3, now, 76, 0.33), now.plusSeconds(60));

        assertThat(board.jumps("CL", now.plusSeconds(290)).volatility()).isBetween(0.03999, 0.04001);
        assertThat(board.jumps("CL", now.plusSeconds(290)).future()).isBetween(0.04999, 0.05001);
        assertThat(board.jumps("CL", now.plusSeconds(320)).volatility()).isBetween(0.00999, 0.01001);
        assertThat(board.jumps("CL", now.plusSeconds(400))).isEqualTo(new Jumps(0, 0));
    }

    @Test
    void manyProductsShareOneBoundOnTheirHistories() {
        LatestFamilies full = new LatestFamilies();
        Family family = Samples.family("CL", 1);
        IntStream.rangeClosed(1, 900).forEach(i -> full.post(family.withSequence(i), null));
        assertThat(full.history("CL")).hasSize(900);

        IntStream.range(1, 1000)
                .forEach(i -> full.post(Family.of("P" + i, 1, family.asOf(), family.current(), family.levels()), null));

        assertThat(full.history("CL")).hasSize(100).last().matches(last -> last.sequence() == 900);
    }
}
