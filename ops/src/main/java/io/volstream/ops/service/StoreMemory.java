package io.volstream.ops.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;
import org.slf4j.LoggerFactory;

/** Makes all of an instance's RocksDB stores draw their blocks, indexes and write buffers from one budget. */
public final class StoreMemory implements RocksDBConfigSetter {
    /** The property whose value is the {@link Budget}, since Streams makes this class itself. */
    static final String BUDGET = "volstream.store.budget";

    /** The memory that the stores share. */
    static final class Budget implements AutoCloseable {
        private final Cache cache;
        private final WriteBufferManager buffers;
        private final long bytes;

        Budget(long bytes, Path directory) {
            loadLibrary(directory);
            this.bytes = bytes;
            cache = new LRUCache(bytes, -1, false, 0.1);
            buffers = new WriteBufferManager(bytes / 2, cache);
        }

        /** In the temporary directory, each process that was killed would leave a copy of the library behind. */
        private static void loadLibrary(Path directory) {
            try {
                NativeLibraryLoader.getInstance()
                        .loadLibrary(Files.createDirectories(directory).toString());
            } catch (IOException | UnsatisfiedLinkError e) {
                LoggerFactory.getLogger(StoreMemory.class).debug("Cannot load RocksDB from {}", directory, e);
            }
            RocksDB.loadLibrary();
        }

        /** Any thread may ask, also after the close. */
        synchronized long used() {
            return cache.isOwningHandle() ? cache.getUsage() : 0;
        }

        @Override
        public synchronized void close() {
            buffers.close();
            cache.close();
        }
    }

    @Override
    public void setConfig(String store, Options options, Map<String, Object> configs) {
        Budget budget = (Budget) Objects.requireNonNull(configs.get(BUDGET));
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(budget.cache);
        table.setCacheIndexAndFilterBlocks(true);
        table.setCacheIndexAndFilterBlocksWithHighPriority(true);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(budget.buffers);
        options.setWriteBufferSize(Math.min(16 << 20, budget.bytes / 8));
        options.setArenaBlockSize(64 << 10);
        // RocksDB's own logs would otherwise grow with each restart and each flush.
        options.setKeepLogFileNum(2);
        options.setMaxLogFileSize(1 << 20);
        options.setMaxManifestFileSize(4 << 20);
    }

    /** The budget outlives each store. */
    @Override
    public void close(String store, Options options) {}
}
