package io.volstream.schemas.store;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * One product's named entries in a key-value store. An entry of any size is split into parts that fit a changelog.
 *
 * <p>A key is the entry's name, a zero byte, the part's number and the product. Every part but the last is full.
 */
public final class Entries {
    /** The most bytes in one record of a changelog. */
    public static final int PART = 256 * 1024;

    private final byte[] product;
    private final Function<Bytes, byte @Nullable []> reader;
    private final BiConsumer<Bytes, byte @Nullable []> writer;

    /** Takes a store's get and put, where null stands for no value. */
    public Entries(
            String product, Function<Bytes, byte @Nullable []> reader, BiConsumer<Bytes, byte @Nullable []> writer) {
        this.product = product.getBytes(StandardCharsets.UTF_8);
        this.reader = reader;
        this.writer = writer;
    }

    /** Returns entries that live in memory alone. */
    public static Entries inMemory(String product) {
        Map<Bytes, byte[]> store = new HashMap<>();
        return new Entries(product, store::get, (key, value) -> store.compute(key, (unused, old) -> value));
    }

    /** Returns what precedes the product in the first key of each product's entry of a name. */
    public static byte[] prefixOf(String name) {
        return key(name, 0, new byte[0]).get();
    }

    /** Returns an entry, or null. */
    public byte @Nullable [] find(String name) {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        for (int part = 0; ; part++) {
            byte[] bytes = reader.apply(key(name, part, product));
            if (bytes == null) {
                return null;
            }
            whole.writeBytes(bytes);
            if (bytes.length < PART) {
                return whole.toByteArray();
            }
        }
    }

    /** Returns those of some entries that exist. */
    public Map<String, byte[]> findAll(Collection<String> names) {
        Map<String, byte[]> found = new TreeMap<>();
        names.forEach(name -> found.computeIfAbsent(name, this::find));
        return found;
    }

    /** Writes an entry without reading the store, so the last parts of a longer one stay until it is deleted. */
    public void put(String name, byte[] value) {
        if (value.length < PART) {
            writer.accept(key(name, 0, product), value);
            return;
        }
        for (int start = 0; start <= value.length; start += PART) {
            writer.accept(
                    key(name, start / PART, product),
                    Arrays.copyOfRange(value, start, Math.min(start + PART, value.length)));
        }
    }

    /** Deletes an entry without reading the store, given the greatest length that it has had. */
    public void delete(String name, long length) {
        for (int part = 0; part <= length / PART; part++) {
            writer.accept(key(name, part, product), null);
        }
    }

    /** Deletes an entry. */
    public void delete(String name) {
        int part = 0;
        do {
            writer.accept(key(name, part++, product), null);
        } while (reader.apply(key(name, part, product)) != null);
    }

    private static Bytes key(String name, int part, byte[] product) {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        return Bytes.wrap(ByteBuffer.allocate(text.length + 3 + product.length)
                .put(text)
                .put((byte) 0)
                .putShort((short) part)
                .put(product)
                .array());
    }
}
