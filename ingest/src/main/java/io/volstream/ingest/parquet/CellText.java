package io.volstream.ingest.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/** Spells a Parquet value as a table's cell: a number with all its digits, and a date or a time in ISO form. */
final class CellText {
    /** Stands for a list, a map or raw bytes. A reader that needs the column then refuses the row, and no other minds. */
    static final String UNREADABLE = "#UNREADABLE";

    /** The bytes of a decimal of 76 digits, which is the widest that is written. */
    private static final int WIDEST_DECIMAL = 32;

    private static final int MOST_PLAIN_PLACES = 30;

    private CellText() {}

    /** Returns the text of the value that a reader is at, which is not null. */
    static String of(ColumnReader reader) {
        PrimitiveType type = reader.getDescriptor().getPrimitiveType();
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> Boolean.toString(reader.getBoolean());
            case FLOAT -> real(Float.toString(reader.getFloat()));
            case DOUBLE -> real(Double.toString(reader.getDouble()));
            case INT32 ->
                whole(isUnsigned(meaning) ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger(), meaning);
            case INT64 -> whole(reader.getLong(), meaning);
            case INT96 -> sparkTime(reader.getBinary());
            case BINARY ->
                meaning instanceof DecimalLogicalTypeAnnotation decimal
                        ? decimal(reader.getBinary(), decimal)
                        : reader.getBinary().toStringUsingUTF8();
            case FIXED_LEN_BYTE_ARRAY -> {
                Binary bytes = reader.getBinary();
                yield meaning instanceof DecimalLogicalTypeAnnotation decimal ? decimal(bytes, decimal) : UNREADABLE;
            }
        };
    }

    private static boolean isUnsigned(@Nullable LogicalTypeAnnotation meaning) {
        return meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    }

    private static String whole(long value, @Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return number(BigDecimal.valueOf(value, decimal.getScale()));
        }
        if (meaning instanceof DateLogicalTypeAnnotation) {
            return LocalDate.ofEpochDay(value).toString();
        }
        if (meaning instanceof TimeLogicalTypeAnnotation time) {
            return LocalTime.MIDNIGHT.plus(length(value, time.getUnit())).toString();
        }
        if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
            Instant instant = Instant.EPOCH.plus(length(value, stamp.getUnit()));
            return stamp.isAdjustedToUTC() ? instant.toString() : withoutZone(instant);
        }
        return isUnsigned(meaning) ? Long.toUnsignedString(value) : Long.toString(value);
    }

    private static Duration length(long value, LogicalTypeAnnotation.TimeUnit unit) {
        return Duration.of(
                value,
                switch (unit) {
                    case MILLIS -> ChronoUnit.MILLIS;
                    case MICROS -> ChronoUnit.MICROS;
                    case NANOS -> ChronoUnit.NANOS;
                });
    }

    /** pandas holds a date as its midnight, with no zone. */
    private static String withoutZone(Instant instant) {
        LocalDateTime time = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }

    /** Spark's instant: the nanoseconds of a day in UTC, then that day's Julian number. */
    private static String sparkTime(Binary value) {
        ByteBuffer bytes = value.toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = bytes.getLong();
        return LocalDate.EPOCH
                .with(JulianFields.JULIAN_DAY, bytes.getInt())
                .atStartOfDay()
                .toInstant(ZoneOffset.UTC)
                .plusNanos(nanos)
                .toString();
    }

    private static String decimal(Binary digits, DecimalLogicalTypeAnnotation type) {
        return digits.length() > WIDEST_DECIMAL
                ? UNREADABLE
                : number(new BigDecimal(new BigInteger(digits.getBytes()), type.getScale()));
    }

    /** pandas writes NaN for an empty cell. */
    private static String real(String digits) {
        return digits.equals("NaN") ? "" : digits.endsWith("Infinity") ? digits : number(new BigDecimal(digits));
    }

    private static String number(BigDecimal value) {
        BigDecimal number = value.stripTrailingZeros();
        if (Math.abs((long) number.scale()) > MOST_PLAIN_PLACES) {
            return number.toString();
        }
        // Three decimals could be taken for thousands.
        return (number.scale() == 3 ? number.setScale(4, RoundingMode.UNNECESSARY) : number).toPlainString();
    }
}
