package io.volstream.schemas.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.volstream.schemas.topics.HistoryEntry;
import io.volstream.schemas.topics.SavepointPart;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SavepointTest {
    private final byte[] large = new byte[Entries.PART + 1000];
    private final Savepoint savepoint = new Savepoint(
            Map.of("snapshot", new byte[] {1, 2}), Map.of("state", large, "copy", large.clone(), "none", new byte[0]));

    @Test
    void itComesBackWholeFromItsPartsWithEqualEntriesWrittenOnce() {
        HistoryEntry.Span span = new HistoryEntry.Span(1, 2);
        HistoryEntry.Saved entry = new HistoryEntry.Saved(3, "log", 4, span, span);
        List<SavepointPart> parts = new ArrayList<>();
        SavepointPart.split(entry, savepoint, bytes -> parts.add(SavepointPart.read("CL", bytes)));
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        parts.forEach(part -> whole.writeBytes(part.bytes()));

        Savepoint read = Savepoint.read("CL", whole.toByteArray());

        assertThat(parts).hasSize(2).allMatch(part -> part.isOf(entry) && part.length() == whole.size());
        assertThat(read.book()).containsExactlyInAnyOrderEntriesOf(savepoint.book());
        assertThat(read.calibration()).containsExactlyInAnyOrderEntriesOf(savepoint.calibration());
        assertThat(HistoryEntry.read("CL", entry.toBytes())).isEqualTo(entry);
    }

    @Test
    void oneThatIsCutShortOrOfALaterReleaseIsRefusedByName() {
        byte[] bytes = savepoint.toBytes();
        for (int length : new int[] {1, 10, 25, 1000, bytes.length - 1}) {
            assertThatThrownBy(() -> Savepoint.read("CL", Arrays.copyOf(bytes, length)))
                    .hasMessage("the stored savepoint of CL is damaged");
        }
        bytes[0] = 2;
        assertThatThrownBy(() -> Savepoint.read("CL", bytes)).hasMessageContaining("has format version 2");
    }
}
