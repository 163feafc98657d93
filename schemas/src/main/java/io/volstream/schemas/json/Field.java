package io.volstream.schemas.json;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A JSON value that knows its path, so that a fault in it can be named. */
record Field(String path, JsonNode node) {
    Field get(String name) {
        return new Field(path.isEmpty() ? name : path + "." + name, node.path(name));
    }

    boolean isPresent() {
        return !node.isMissingNode() && !node.isNull();
    }

    <T> T or(Function<Field, T> reader, T absent) {
        return isPresent() ? reader.apply(this) : absent;
    }

    String text() {
        require(node.isTextual(), "text");
        return node.textValue();
    }

    double number() {
        require(node.isNumber() && Double.isFinite(node.doubleValue()), "a finite number");
        return node.doubleValue();
    }

    long whole() {
        require(node.canConvertToExactIntegral() && node.canConvertToLong(), "a whole number");
        return node.longValue();
    }

    int count() {
        require(whole() >= 0 && node.canConvertToInt(), "a count");
        return node.intValue();
    }

    Instant instant() {
        try {
            return OffsetDateTime.parse(text()).toInstant();
        } catch (DateTimeParseException e) {
            throw isNot("a time such as 2024-03-01T19:30:00Z");
        }
    }

    LocalDate date() {
        try {
            return LocalDate.parse(text());
        } catch (DateTimeParseException e) {
            throw isNot("a date such as 2024-03-29");
        }
    }

    DayOfWeek dayOfWeek() {
        require(whole() >= 1 && whole() <= 7, "a day of the week, from 1 for Monday to 7");
        return DayOfWeek.of(count());
    }

    <E extends Enum<E>> Optional<E> findConstant(Class<E> type) {
        String name = text();
        return Arrays.stream(type.getEnumConstants())
                .filter(constant -> constant.name().equals(name))
                .findFirst();
    }

    <T> List<T> list(Function<Field, T> reader) {
        require(node.isArray(), "an array");
        return IntStream.range(0, node.size())
                .mapToObj(i -> reader.apply(new Field(path + "[" + i + "]", node.get(i))))
                .toList();
    }

    double[] numbers() {
        return list(Field::number).stream().mapToDouble(Double::doubleValue).toArray();
    }

    IllegalArgumentException isNot(String expected) {
        return new IllegalArgumentException(path + (isPresent() ? " is not " + expected : " is missing"));
    }

    private void require(boolean condition, String expected) {
        if (!condition) {
            throw isNot(expected);
        }
    }
}
