package io.volstream.schemas.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;

class EntriesTest {
    private final Map<Bytes, byte[]> store = new HashMap<>();

    private Entries entries(String product) {
        return new Entries(product, store::get, (key, value) -> store.compute(key, (unused, old) -> value));
    }

    @Test
    void entriesOfAnySizeReplaceEachOtherInSmallRecords() {
        Entries entries = entries("SIM");
        for (int size : new int[] {0, 5 * Entries.PART + 1, Entries.PART, Entries.PART - 1, 2 * Entries.PART, 3}) {
            byte[] value = new byte[size];
            new Random(size).nextBytes(value);
            entries.put("level", value);

            assertThat(Arrays.equals(entries.find("level"), value)).isTrue();
            assertThat(store.values()).allMatch(part -> part.length <= Entries.PART);
        }
        entries.delete("level");
        assertThat(store).isEmpty();
    }

    @Test
    void productsAndNamesThatShareAPrefixStayApart() {
        entries("1A").put("page", new byte[] {1});

        assertThat(entries("A").find("page1")).isNull();
        assertThat(entries("1").find("page")).isNull();
    }

    @Test
    void anEntryOfAKnownLengthIsWrittenAndDeletedWithNoRead() {
        Entries blind = new Entries(
                "SIM", key -> fail("the store was read"), (key, value) -> store.compute(key, (unused, old) -> value));
        for (int size : new int[] {0, Entries.PART - 1, Entries.PART, 2 * Entries.PART + 1}) {
            blind.put("page", new byte[size]);
            assertThat(entries("SIM").find("page")).hasSize(size);

            blind.delete("page", size);
            assertThat(store).isEmpty();
        }
    }
}
