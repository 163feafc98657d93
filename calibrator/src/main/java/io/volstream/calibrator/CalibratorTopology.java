package io.volstream.calibrator;

import io.volstream.model.family.Family;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import io.volstream.schemas.topics.Topics;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.Topology;

/**
 * Adds the calibrator to a topology.
 *
 * @param topics the deployment's topics
 * @param log the id of the quotes topic
 * @param fitting says how a product is fitted
 * @param backlog says which fits may be skipped
 * @param heap bounds the calibrations in memory
 * @param publishedLevels the most levels of a family on the families and latest topics
 * @param largestRecord the most bytes that the output topics take in a value
 * @param lastClose gives the last close before a family
 * @param summaries gives a family's figures, as the dashboard reads them after a restart
 * @param families the serde of the families, latest, current and closes topics
 * @param quoteFits the serde of the quote-fits topic
 * @param deadLetters the serde of the dead-letters topic
 * @param listener hears of each fit
 */
public record CalibratorTopology(
        Topics topics,
        String log,
        Function<String, Fitting> fitting,
        Backlog backlog,
        HeapBudget heap,
        int publishedLevels,
        int largestRecord,
        Function<Family, Instant> lastClose,
        Function<Family, byte[]> summaries,
        AvroSerde<Family> families,
        AvroSerde<QuoteFits> quoteFits,
        AvroSerde<DeadLetter> deadLetters,
        FitListener listener) {
    /** The node that takes price surfaces, controls and saved books. */
    public static final String NODE = "calibrator";

    /** The store of bytes that the caller connects to {@link #NODE}. */
    public static final String STORE = "levels";

    /** The updates of each product whose figures are kept: as many as the dashboard shows. */
    static final int SUMMARIES_KEPT = 900;

    static final String FAMILIES = "families";
    static final String INDEX = "family-index";
    static final String LATEST = "latest";
    static final String CURRENT = "current";
    static final String QUOTE_FITS = "quote-fits";
    static final String SKIPPED = "skipped";
    static final String CLOSES = "closes";
    static final String SAVEPOINTS = "savepoints";
    static final String HISTORY_INDEX = "history-index";
    static final String SUMMARIES = "summaries";
    static final String LETTERS = "calibrator-dead-letters";

    /** Adds the calibrator and its sinks below the node that gives price surfaces, with what prices quotes for display. */
    public void addTo(Topology topology, String parent, Executor background) {
        AtomicInteger products = new AtomicInteger();
        BreakdownLog breakdowns = new BreakdownLog();
        QuotePricer pricer = new QuotePricer(this, background);
        topology.addProcessor(NODE, () -> new FamilyProcessor(this, products, breakdowns, pricer), parent);
        addSink(topology, FAMILIES, topics.families());
        addSink(topology, INDEX, topics.familyIndex());
        addSink(topology, LATEST, topics.latest());
        addSink(topology, CURRENT, topics.current());
        addSink(topology, QUOTE_FITS, topics.quoteFits());
        addSink(topology, SKIPPED, topics.skipped());
        addSink(topology, CLOSES, topics.closes());
        addSink(topology, SAVEPOINTS, topics.savepoints());
        addSink(topology, HISTORY_INDEX, topics.historyIndex());
        addSink(topology, SUMMARIES, topics.summaries());
        addSink(topology, LETTERS, topics.deadLetters());
    }

    private static void addSink(Topology topology, String name, String topic) {
        topology.addSink(name, topic, new StringSerializer(), new ByteArraySerializer(), NODE);
    }
}
