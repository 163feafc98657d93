package io.volstream.ingest.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Reads a Parquet file as rows of text, one row group at a time. */
public final class ParquetRows {
    /** Its tree of objects takes some twenty times as much. */
    private static final int MAX_FOOTER_BYTES = 16 << 20;

    /** A row group is held whole, packed and unpacked. The usual writers make them of a million rows or 128 MB at most. */
    private static final long MAX_GROUP_BYTES = 256 << 20;

    /** Is told of bytes before they are unpacked, and may refuse them by throwing. */
    public interface Budget {
        void spend(long bytes) throws IOException;
    }

    /** Takes the names of the columns, and then each row. A null is an empty cell. */
    public interface Visitor {
        void row(List<String> cells) throws IOException;
    }

    /** A file that may be sound, but is not read. The message says why, and what to do. */
    public static final class Refused extends IOException {
        private static final long serialVersionUID = 1L;

        Refused(String message) {
            super(message);
        }
    }

    private final Budget budget;
    private final Visitor visitor;
    private long groupBytes;

    private ParquetRows(Budget budget, Visitor visitor) {
        this.budget = budget;
        this.visitor = visitor;
    }

    /** Reads a file. Damage may show as any unchecked exception of Parquet's decoders. */
    public static void read(SeekableByteChannel channel, Budget budget, Visitor visitor) throws IOException {
        new ParquetRows(budget, visitor).read(new ChannelFile(channel));
    }

    private void read(ChannelFile file) throws IOException {
        checkFooter(file);
        ParquetReadOptions options = ParquetReadOptions.builder(new PlainParquetConfiguration())
                .withCodecFactory(new PageCodecs(this::spend))
                .usePageChecksumVerification(true)
                .build();
        try (ParquetFileReader reader = new ParquetFileReader(file, options)) {
            MessageType schema = reader.getFileMetaData().getSchema();
            MessageType flat = new MessageType(
                    schema.getName(),
                    schema.getFields().stream().filter(ParquetRows::isFlat).toList());
            reader.setRequestedSchema(flat);
            visitor.row(schema.getFields().stream().map(Type::getName).toList());
            for (int index = 0; index < reader.getRowGroups().size(); index++) {
                BlockMetaData group = reader.getRowGroups().get(index);
                if (group.getRowCount() != 0) {
                    check(group, file.getLength());
                    groupBytes = 0;
                    try (PageReadStore pages = reader.readRowGroup(index)) {
                        readGroup(pages, schema, flat, reader.getFileMetaData().getCreatedBy());
                    }
                }
            }
        }
    }

    private static boolean isFlat(Type field) {
        return field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
    }

    private static void checkFooter(ChannelFile file) throws IOException {
        ByteBuffer end = ByteBuffer.allocate(2 * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        try (SeekableInputStream in = file.newStream()) {
            in.seek(Math.max(file.getLength() - end.capacity(), 0));
            in.readFully(end.array());
        }
        int length = end.getInt();
        if (end.get() != 'P' || end.get() != 'A' || end.get() != 'R' || length > file.getLength()) {
            throw new IOException("it lacks its footer");
        }
        if (length > MAX_FOOTER_BYTES) {
            throw new Refused("has a footer of over 16 MB, which is the limit; write it with fewer row groups");
        }
    }

    private static void check(BlockMetaData group, long fileLength) throws IOException {
        long bytes = 0;
        for (ColumnChunkMetaData chunk : group.getColumns()) {
            if (!PageCodecs.KNOWN.contains(chunk.getCodec())) {
                throw new Refused(
                        "is compressed with " + chunk.getCodec() + "; write it with snappy, zstd, gzip or lz4_raw");
            }
            bytes += chunk.getTotalSize();
            if (chunk.getTotalSize() < 0 || bytes < 0 || bytes > fileLength) {
                throw new IOException("a column is longer than the file");
            }
            if (group.getRowCount() < 0
                    || (chunk.getPath().size() == 1
                            && isFlat(chunk.getPrimitiveType())
                            && chunk.getValueCount() != group.getRowCount())) {
                throw new IOException("a column has not one value for each row");
            }
        }
        checkSize(bytes);
    }

    private static void checkSize(long groupBytes) throws Refused {
        if (groupBytes > MAX_GROUP_BYTES) {
            throw new Refused("has a row group of over 256 MB, which is the limit; write it with smaller ones");
        }
    }

    private void spend(long bytes) throws IOException {
        groupBytes += bytes;
        checkSize(groupBytes);
        budget.spend(bytes);
    }

    private void readGroup(PageReadStore pages, MessageType schema, MessageType flat, String writer)
            throws IOException {
        ColumnReadStoreImpl store =
                new ColumnReadStoreImpl(pages, new GroupRecordConverter(flat).getRootConverter(), flat, writer);
        List<ColumnReader> columns = new ArrayList<>();
        for (ColumnDescriptor column : flat.getColumns()) {
            DictionaryPage dictionary = pages.getPageReader(column).readDictionaryPage();
            // The decoder makes an array of the declared length.
            if (dictionary != null
                    && dictionary.getDictionarySize() > dictionary.getBytes().size()) {
                throw new IOException("a dictionary is shorter than it declares");
            }
            columns.add(store.getColumnReader(column));
        }
        for (long row = 0; row < pages.getRowCount(); row++) {
            List<String> cells = new ArrayList<>(schema.getFieldCount());
            int next = 0;
            for (Type field : schema.getFields()) {
                cells.add(isFlat(field) ? take(columns.get(next++)) : CellText.UNREADABLE);
            }
            visitor.row(cells);
        }
    }

    private static String take(ColumnReader column) {
        boolean present =
                column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
        String text = present ? CellText.of(column) : "";
        column.consume();
        return text;
    }
}
