package io.volstream.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The service's memory while 20 products tick in real time for 20 minutes. */
final class SoakBench {
    private static final int MINUTES = 20;

    private SoakBench() {}

    static void run(Path data) throws IOException {
        try (Scratch scratch = Scratch.create();
                Rig rig = new Rig(scratch.path());
                Feed feed = new Feed(rig.cluster(), Day.wti(data).liquid());
                Child service = rig.serve("soak")) {
            Table.head("Minute", "Families", "Live heap, MiB", "RocksDB, MiB", "Resident, MiB", "Cores used");
            for (int minute = 2; minute <= MINUTES; minute += 2) {
                List<Feed.Tick> ticks = feed.prepare(Feed.Form.CHAINS, 120 * Feed.PRODUCTS);
                double cpu = service.cpuSeconds();
                feed.pace(ticks, Feed.PRODUCTS);
                double cores = (service.cpuSeconds() - cpu) / 120;
                Table.row(
                        minute,
                        service.metric("volstream_families_total"),
                        service.liveHeap(),
                        service.metric("volstream_store_memory_bytes") >> 20,
                        service.resident(),
                        cores);
            }
        }
    }
}
