package io.volstream.ingest.files;

import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.market.MarketEvent;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What reading some files gave: their events, those as tidy rows, and the remarks on them. */
public record Reading(List<MarketEvent> events, List<String> remarks, List<String> unread) {
    public static Reading of(Path... files) {
        return of(ReaderSettings.defaults(), files);
    }

    public static Reading of(ReaderSettings settings, Path... files) {
        Reading reading = new Reading(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        try (EventLog log = EventLog.read(List.of(files), settings, collecting(reading.remarks, reading.unread))) {
            log.forEach(reading.events::add);
        }
        return reading;
    }

    /** Returns a listener that adds each remark to a list, a bad row's with its line first. */
    public static Remarks collecting(List<String> remarks) {
        return collecting(remarks, remarks);
    }

    private static Remarks collecting(List<String> remarks, List<String> unread) {
        return new Remarks() {
            @Override
            public void unreadColumns(String file, String text) {
                unread.add(text);
            }

            @Override
            public void badRow(String file, long line, String cause) {
                remarks.add(line + ": " + cause);
            }

            @Override
            public void note(String file, String text) {
                remarks.add(text);
            }
        };
    }

    /** Returns the events in the tidy layout, without the header and the spread options. */
    public List<String> rows() {
        StringWriter text = new StringWriter();
        TidyWriter writer = new TidyWriter(text);
        events.stream().filter(event -> event.kind() != MarketEvent.Kind.SPREAD).forEach(writer::write);
        try {
            writer.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().lines().skip(1).toList();
    }
}
