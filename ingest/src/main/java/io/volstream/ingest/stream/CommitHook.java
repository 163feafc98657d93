package io.volstream.ingest.stream;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.serialization.Serializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.WrappedStateStore;
import org.jspecify.annotations.Nullable;

/**
 * A store that lets its processor write what it has held back just before each commit, within the transaction.
 *
 * <p>Kafka Streams tells no processor of a commit. It does have each store empty its cache then, and this takes the cache's place.
 */
final class CommitHook extends WrappedStateStore<KeyValueStore<Bytes, byte[]>, Bytes, byte[]>
        implements KeyValueStore<Bytes, byte[]> {
    private Runnable beforeCommit = () -> {};

    private CommitHook(KeyValueStore<Bytes, byte[]> store) {
        super(store);
    }

    /** Returns a builder of the same stores, each with a hook. */
    static StoreBuilder<KeyValueStore<Bytes, byte[]>> around(StoreBuilder<KeyValueStore<Bytes, byte[]>> stores) {
        return new Builder(stores);
    }

    /** Sets what runs before each commit, given such a store as a processor's context hands it out. */
    static void set(StateStore store, Runnable beforeCommit) {
        CommitHook hook = ((WrappedStateStore<?, ?, ?>) store).findInner(CommitHook.class);
        Objects.requireNonNull(hook).beforeCommit = beforeCommit;
    }

    @Override
    public void flushCache() {
        beforeCommit.run();
        super.flushCache();
    }

    @Override
    public void put(Bytes key, byte @Nullable [] value) {
        wrapped().put(key, value);
    }

    @Override
    public byte[] putIfAbsent(Bytes key, byte[] value) {
        return wrapped().putIfAbsent(key, value);
    }

    @Override
    public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
        wrapped().putAll(entries);
    }

    @Override
    public byte[] delete(Bytes key) {
        return wrapped().delete(key);
    }

    @Override
    public byte[] get(Bytes key) {
        return wrapped().get(key);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> range(Bytes from, Bytes to) {
        return wrapped().range(from, to);
    }

    @Override
    public KeyValueIterator<Bytes, byte[]> all() {
        return wrapped().all();
    }

    @Override
    public <S extends Serializer<P>, P> KeyValueIterator<Bytes, byte[]> prefixScan(P prefix, S serializer) {
        return wrapped().prefixScan(prefix, serializer);
    }

    @Override
    public long approximateNumEntries() {
        return wrapped().approximateNumEntries();
    }

    private record Builder(StoreBuilder<KeyValueStore<Bytes, byte[]>> stores)
            implements StoreBuilder<KeyValueStore<Bytes, byte[]>> {
        @Override
        public KeyValueStore<Bytes, byte[]> build() {
            return new CommitHook(stores.build());
        }

        @Override
        public Builder withCachingEnabled() {
            return new Builder(stores.withCachingEnabled());
        }

        @Override
        public Builder withCachingDisabled() {
            return new Builder(stores.withCachingDisabled());
        }

        @Override
        public Builder withLoggingEnabled(Map<String, String> config) {
            return new Builder(stores.withLoggingEnabled(config));
        }

        @Override
        public Builder withLoggingDisabled() {
            return new Builder(stores.withLoggingDisabled());
        }

        @Override
        public Map<String, String> logConfig() {
            return stores.logConfig();
        }

        @Override
        public boolean loggingEnabled() {
            return stores.loggingEnabled();
        }

        @Override
        public String name() {
            return stores.name();
        }
    }
}
