package io.volstream.ops.service;

import io.volstream.calibrator.Backlog;
import io.volstream.calibrator.CalibratorTopology;
import io.volstream.calibrator.FitListener;
import io.volstream.calibrator.Fitting;
import io.volstream.ingest.catalogue.LastClose;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.stream.IngestTopology;
import io.volstream.ingest.stream.SettingsRecord;
import io.volstream.model.calibration.Calibrator;
import io.volstream.model.family.Family;
import io.volstream.model.market.MarketEvent;
import io.volstream.publisher.board.Summary;
import io.volstream.schemas.avro.AvroSerde;
import io.volstream.schemas.registry.SchemaRegistry;
import io.volstream.schemas.store.HeapBudget;
import io.volstream.schemas.topics.DeadLetter;
import io.volstream.schemas.topics.QuoteFits;
import io.volstream.schemas.topics.Topics;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Executor;
import org.apache.kafka.streams.Topology;

/** Joins the stream's two halves. Quotes, surfaces and families share a sub-topology, so they cost one commit. */
final class ServiceTopology {
    private ServiceTopology() {}

    /** Returns the topology, after registering its schemas so that a registry at fault is found at the start. */
    static Topology of(
            ServiceSettings settings,
            Topics topics,
            SettingsRecord recorded,
            int largestRecord,
            SchemaRegistry registry,
            Backlog backlog,
            HeapBudget heap,
            Executor background,
            FitListener listener) {
        AvroSerde<List<MarketEvent>> events = AvroSerde.chains(registry);
        AvroSerde<Family> families = AvroSerde.families(registry);
        AvroSerde<QuoteFits> quoteFits = AvroSerde.quoteFits(registry);
        AvroSerde<DeadLetter> letters = AvroSerde.deadLetters(registry);
        events.register(topics.quotes());
        families.register(topics.families());
        families.register(topics.latest());
        families.register(topics.current());
        families.register(topics.closes());
        quoteFits.register(topics.quoteFits());
        letters.register(topics.deadLetters());

        Topology topology = new Topology();
        IngestTopology ingest = new IngestTopology(
                topics,
                recorded,
                settings.removeAfter(),
                settings.savepointEvery(),
                heap,
                events,
                letters,
                listener::refused);
        ingest.addBooks(topology, StoreGauges.store(IngestTopology.STORE), CalibratorTopology.NODE);
        String text = new String(recorded.toBytes(), StandardCharsets.UTF_8);
        new CalibratorTopology(
                        topics,
                        recorded.log(),
                        product -> fitting(product, settings.products(), text),
                        backlog,
                        heap,
                        settings.publishedLevels(),
                        largestRecord,
                        new LastClose(settings.products().catalogue()),
                        family -> Summary.of(family, null).toBytes(),
                        families,
                        quoteFits,
                        letters,
                        listener)
                .addTo(topology, IngestTopology.SURFACES, background);
        topology.addStateStore(
                StoreGauges.store(CalibratorTopology.STORE).withCachingEnabled(), CalibratorTopology.NODE);
        ingest.addRawReader(topology);
        return topology;
    }

    private static Fitting fitting(String product, Settings inForce, String text) {
        return new Fitting(text, recorded -> {
            Settings settings = recorded.equals(text)
                    ? inForce
                    : SettingsRecord.read(recorded.getBytes(StandardCharsets.UTF_8))
                            .settings();
            return Calibrator.of(settings.forProduct(product).calibration());
        });
    }
}
