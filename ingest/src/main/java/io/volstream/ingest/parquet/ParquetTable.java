package io.volstream.ingest.parquet;

import blue.strategic.parquet.ParquetWriter;
import blue.strategic.parquet.ValueWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Writes rows to a Parquet file, which is whole only once this is closed. A number that is not finite is null. */
public final class ParquetTable implements AutoCloseable {
    private final List<String> names;
    private final ParquetWriter<List<Object>> writer;

    /** Takes each column's name and the class of its cells, in order: Instant, String, Long, Double or Boolean. */
    public ParquetTable(Path path, List<Map.Entry<String, Class<?>>> columns) throws IOException {
        names = columns.stream().map(Map.Entry::getKey).toList();
        List<Type> fields = columns.stream()
                .map(column -> field(column.getKey(), column.getValue()))
                .toList();
        writer = ParquetWriter.writeFile(new MessageType("table", fields), path.toFile(), this::writeCells);
    }

    private static Type field(String name, Class<?> cells) {
        if (cells == Instant.class) {
            return Types.required(PrimitiveTypeName.INT64)
                    .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MILLIS))
                    .named(name);
        }
        if (cells == String.class) {
            return Types.required(PrimitiveTypeName.BINARY)
                    .as(LogicalTypeAnnotation.stringType())
                    .named(name);
        }
        if (cells == Double.class) {
            return Types.optional(PrimitiveTypeName.DOUBLE).named(name);
        }
        return Types.required(cells == Long.class ? PrimitiveTypeName.INT64 : PrimitiveTypeName.BOOLEAN)
                .named(name);
    }

    /** Adds a row. */
    public void write(List<Object> cells) throws IOException {
        writer.write(cells);
    }

    private void writeCells(List<Object> cells, ValueWriter out) {
        for (int i = 0; i < cells.size(); i++) {
            Object cell = cells.get(i);
            if (!(cell instanceof Double number) || Double.isFinite(number)) {
                out.write(names.get(i), cell instanceof Instant time ? time.toEpochMilli() : cell);
            }
        }
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
