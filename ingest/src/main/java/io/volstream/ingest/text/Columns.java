package io.volstream.ingest.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which of a table's columns holds which field. Quotes, trades, fixings and rates all find their columns so. */
public final class Columns<F extends Enum<F> & TableField> {
    private final Table table;
    private final Map<F, Integer> indices;

    /**
     * Gives each field, in their order, the likeliest column that no earlier field has.
     *
     * @throws InputException if two columns have the name of a field
     */
    public Columns(Table table, Class<F> fields) {
        this.table = table;
        indices = new EnumMap<>(fields);
        List<String> keys = table.header().keys();
        for (F field : fields.getEnumConstants()) {
            for (String key : field.keys()) {
                int index = keys.indexOf(key);
                if (index >= 0 && !indices.containsValue(index)) {
                    if (keys.lastIndexOf(key) != index) {
                        throw table.unknownLayout("the header has two columns named '" + key + "'");
                    }
                    indices.put(field, index);
                    break;
                }
            }
        }
    }

    /** Returns the index of a field's column, or -1. */
    public int index(F field) {
        return indices.getOrDefault(field, -1);
    }

    /** Returns whether a field has a column. */
    public boolean has(F field) {
        return indices.containsKey(field);
    }

    /** Returns a field's cell, which is empty if it has no column. */
    public String cell(Row row, F field) {
        return row.get(index(field));
    }

    /** Returns whether the name of a field's column says that it is in percent. */
    public boolean isPercent(F field) {
        return table.header().isPercent(index(field));
    }

    /** Gives one field's column to another, where its name or its cells show that it is the other's. */
    public void reassign(F from, F to) {
        indices.put(to, Objects.requireNonNull(indices.remove(from)));
    }

    /** Gives a field that has no column the only free one whose key fits a pattern, and says so. */
    public void guess(F field, Pattern key, Remarks remarks) {
        guess(field, key, column -> true, remarks);
    }

    /** Guesses likewise, among the columns whose index passes a test too. */
    public void guess(F field, Pattern key, IntPredicate fits, Remarks remarks) {
        List<Integer> fitting = IntStream.range(0, table.header().keys().size())
                .filter(index -> !indices.containsValue(index)
                        && key.matcher(table.header().keys().get(index)).matches())
                .filter(fits)
                .boxed()
                .toList();
        if (!has(field) && fitting.size() == 1) {
            indices.put(field, fitting.get(0));
            remarks.note(
                    table.file().name(),
                    Cells.show(table.header().names().get(fitting.get(0))) + " is read as the " + field.label());
        }
    }

    /** Leaves a field without a column, so that its own is named as not read. */
    public void drop(F field) {
        indices.remove(field);
    }

    /** Names the columns that hold no field, other than some that are read besides. */
    public void nameUnread(Remarks remarks, Integer... besides) {
        List<Integer> read = new ArrayList<>(indices.values());
        read.addAll(Arrays.asList(besides));
        table.nameUnread(remarks, read);
    }
}
