package io.volstream.schemas.store;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * All that one product carries from one record to the next, as named entries.
 *
 * <p>Each entry is in the format, and of the version, that its own owner stores. So a savepoint opens wherever a store of
 * its release does.
 *
 * @param book the entries of its book; none once it has been removed
 * @param calibration the entries of its calibration
 */
public record Savepoint(Map<String, byte[]> book, Map<String, byte[]> calibration) {
    /** That of a product before its first quote. */
    public static final Savepoint EMPTY = new Savepoint(Map.of(), Map.of());

    private static final StoredFormat FORMAT = new StoredFormat("savepoint", 1);

    /**
     * Returns the savepoint in some bytes.
     *
     * @throws IllegalStateException if they are damaged, or of a later release
     */
    public static Savepoint read(String product, byte[] bytes) {
        return FORMAT.read(product, bytes, (in, version) -> {
            List<byte[]> values = new ArrayList<>();
            return new Savepoint(read(in, values), read(in, values));
        });
    }

    private static Map<String, byte[]> read(DataInputStream in, List<byte[]> values) throws IOException {
        Map<String, byte[]> entries = new TreeMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            String name = in.readUTF();
            int place = in.readInt();
            if (place < 0 || place > values.size()) {
                throw new IOException("an entry refers to none before it");
            }
            if (place == values.size()) {
                values.add(StoredFormat.readBytes(in));
            }
            entries.put(name, values.get(place));
        }
        return entries;
    }

    /** Returns its bytes. Equal entries are written once, since the copy that undoes a file is often the state itself. */
    public byte[] toBytes() {
        return FORMAT.write(out -> {
            Map<ByteBuffer, Integer> places = new HashMap<>();
            for (Map<String, byte[]> entries : List.of(book, calibration)) {
                out.writeInt(entries.size());
                for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
                    Integer earlier = places.putIfAbsent(ByteBuffer.wrap(entry.getValue()), places.size());
                    out.writeUTF(entry.getKey());
                    out.writeInt(earlier == null ? places.size() - 1 : earlier);
                    if (earlier == null) {
                        StoredFormat.writeBytes(entry.getValue(), out);
                    }
                }
            }
        });
    }
}
