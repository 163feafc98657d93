package io.volstream.publisher.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.volstream.publisher.testing.Samples;
import io.volstream.schemas.topics.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FamilySubscriberTest {
    private final FakeCluster cluster = new FakeCluster();
    private final List<String> heard = new CopyOnWriteArrayList<>();

    private FamilySubscriber connect(Duration timeout) {
        return new FamilySubscriber(cluster, cluster, Topics.defaults().latest())
                .caughtUp(SubscriberSettings.of("broker:9092", "registry:8081").withTimeout(timeout));
    }

    private FamilySubscriber listen() {
        FamilySubscriber subscriber = connect(Duration.ofSeconds(30));
        subscriber.onUpdate(family -> heard.add(family.product() + family.sequence()));
        return subscriber;
    }

    private void awaitHeard(String... expected) {
        await().untilAsserted(() -> assertThat(heard).containsExactly(expected));
    }

    @Test
    void itStartsWithTheLatestOfEachProductAndThenHearsEveryFamily() {
        IntStream.rangeClosed(1, 20).forEach(i -> cluster.publish(0, Samples.family("CL", i)));
        cluster.publish(1, Samples.family("NG", 1));
        cluster.publish(1, Samples.family("GONE", 1));
        cluster.publish(1, "GONE", null);
        try (FamilySubscriber subscriber = listen()) {
            assertThat(subscriber.latest())
                    .isEqualTo(Map.of("CL", Samples.family("CL", 20), "NG", Samples.family("NG", 1)));
            cluster.publish(0, Samples.family("CL", 21));
            cluster.publish(0, Samples.family("CL", 22));
            awaitHeard("CL20", "NG1", "CL21", "CL22");
            assertThat(subscriber.find("CL")).contains(Samples.family("CL", 22));
        }
        assertThat(cluster.closed()).isTrue();
    }

    @Test
    void itWaitsForATopicThatDoesNotExistYet() {
        try (FamilySubscriber subscriber = listen()) {
            assertThat(subscriber.latest()).isEmpty();
            cluster.publish(0, Samples.family("CL", 1));
            cluster.publish(0, Samples.family("CL", 2));
            awaitHeard("CL1", "CL2");
        }
    }

    @Test
    void aProductThatMovedToAnotherPartitionHasItsNewerFamily() {
        IntStream.rangeClosed(1, 5).forEach(i -> cluster.publish(0, Samples.family("CL", i)));
        cluster.publish(1, Samples.family("CL", 6));
        try (FamilySubscriber subscriber = listen()) {
            assertThat(subscriber.find("CL")).contains(Samples.family("CL", 6));
        }
    }

    @Test
    void neitherABadRecordNorAFailingListenerStopsIt() {
        cluster.publish(0, Samples.family("CL", 1));
        try (FamilySubscriber subscriber = connect(Duration.ofSeconds(30))) {
            subscriber.onUpdate(family -> {
                heard.add(family.product() + family.sequence());
                throw new IllegalStateException("a listener's own fault, as this test intends");
            });
            cluster.publish(0, "CL", new byte[] {9, 9});
            cluster.publish(0, "CL", new byte[] {0, 0, 0, 0, 7, 2});
            cluster.publish(0, Samples.family("CL", 2));
            awaitHeard("CL1", "CL2");
        }
    }

    @Test
    void aSlowListenerHoldsBackNeitherFindNorOneThatAsksForTheNewest() {
        Semaphore turns = new Semaphore(1);
        List<Long> newest = new CopyOnWriteArrayList<>();
        cluster.publish(0, Samples.family("CL", 1));
        try (FamilySubscriber subscriber = connect(Duration.ofSeconds(30))) {
            subscriber.onUpdate(family -> {
                turns.acquireUninterruptibly();
                heard.add(family.product() + family.sequence());
            });
            subscriber.onNewest(family -> newest.add(family.sequence()));
            IntStream.rangeClosed(2, 4).forEach(i -> cluster.publish(0, Samples.family("CL", i)));
            await().untilAsserted(() -> assertThat(newest).endsWith(4L));
            assertThat(subscriber.find("CL")).contains(Samples.family("CL", 4));
            assertThat(heard).containsExactly("CL1");
            turns.release(3);
            awaitHeard("CL1", "CL2", "CL3", "CL4");
        }
    }

    @Test
    void aListenerOfTheNewestSkipsWhatCameWhileItWasBusy() {
        Semaphore turns = new Semaphore(0);
        cluster.publish(0, Samples.family("CL", 1));
        try (FamilySubscriber subscriber = connect(Duration.ofSeconds(30))) {
            subscriber.onNewest(family -> {
                heard.add(family.product() + family.sequence());
                turns.acquireUninterruptibly();
            });
            awaitHeard("CL1");
            cluster.publish(0, Samples.family("CL", 2));
            cluster.publish(0, Samples.family("NG", 1));
            IntStream.rangeClosed(3, 30).forEach(i -> cluster.publish(0, Samples.family("CL", i)));
            await().until(() -> subscriber.find("CL").orElseThrow().sequence() == 30);
            turns.release(3);
            awaitHeard("CL1", "CL30", "NG1");
        }
    }

    @Test
    void familiesThatOutgrowTheirRoomAreDroppedButNeverAProductsNewest() {
        Semaphore turns = new Semaphore(0);
        List<Long> dropped = new CopyOnWriteArrayList<>();
        try (Mailbox mailbox = new Mailbox(
                1,
                letter -> {
                    heard.add(letter.family().product() + letter.family().sequence());
                    turns.acquireUninterruptibly();
                },
                family -> dropped.add(family.sequence()))) {
            mailbox.post(new Mailbox.Letter(Samples.family("CL", 1), 1));
            awaitHeard("CL1");
            mailbox.post(new Mailbox.Letter(Samples.family("NG", 1), 2));
            IntStream.rangeClosed(2, 4).forEach(i -> mailbox.post(new Mailbox.Letter(Samples.family("CL", i), i + 1)));
            turns.release(3);
            awaitHeard("CL1", "NG1", "CL4");
            assertThat(dropped).containsExactly(2L, 3L);
        }
    }

    @Test
    void aLostBrokerIsReportedUntilItIsBack() {
        cluster.publish(0, Samples.family("CL", 1));
        try (FamilySubscriber subscriber = listen()) {
            assertThat(subscriber.problem()).isEmpty();
            cluster.down = true;
            await().untilAsserted(() -> assertThat(subscriber.problem()).contains("the Kafka broker does not answer"));
            cluster.publish(0, Samples.family("CL", 2));
            cluster.down = false;
            awaitHeard("CL1", "CL2");
            assertThat(subscriber.problem()).isEmpty();
        }
    }

    @Test
    void connectingToNothingFailsWithTheCause() {
        cluster.down = true;
        assertThatThrownBy(() -> connect(Duration.ofSeconds(1)))
                .hasMessage("cannot read volstream.latest at broker:9092: the Kafka broker does not answer");
        assertThat(cluster.closed()).isTrue();
    }
}
