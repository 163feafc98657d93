package io.volstream.ingest.trades;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Columns;
import io.volstream.ingest.text.InputException;
import io.volstream.ingest.text.Names;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Remarks;
import io.volstream.ingest.text.Row;
import io.volstream.ingest.text.Spelling;
import io.volstream.ingest.text.Survey;
import io.volstream.ingest.text.Table;
import io.volstream.ingest.text.TableField;
import io.volstream.ingest.text.TextFile;
import io.volstream.risk.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table of scenarios, such as {@code scenario,contract,expiry,spot,vol}. The rows of one name make one scenario. */
public final class ScenarioFile {
    private static final List<Column> MOVES = List.of(Column.SPOT, Column.CHANGE, Column.VOL);

    private ScenarioFile() {}

    /**
     * Returns the scenarios in the order of their first rows.
     *
     * @throws InputException naming the first row at fault, since a scenario that lacks a row is another scenario
     */
    public static List<Scenario> read(TextFile file, Spelling spelling, Remarks remarks) {
        Table table = Table.find(
                        file,
                        header -> Column.SCENARIO.findIn(header) >= 0
                                && MOVES.stream().anyMatch(column -> column.findIn(header) >= 0))
                .orElseThrow(() -> InputException.unknownLayout(
                        file.name(), "has no header such as scenario,contract,expiry,spot,vol"));
        Columns<Column> columns = new Columns<>(table, Column.class);
        // An unread column could be meant to narrow a move, which would then fall on everything.
        IntStream.range(0, table.header().names().size())
                .filter(index -> Stream.of(Column.values()).noneMatch(column -> columns.index(column) == index))
                .mapToObj(table.header().names()::get)
                .filter(name -> !name.isBlank())
                .findFirst()
                .ifPresent(name -> {
                    throw new InputException(
                            file.name(),
                            "the column " + Cells.show(name) + " is not one of "
                                    + Stream.of(Column.values())
                                            .map(Column::label)
                                            .toList());
                });
        Survey survey = Survey.of(table, (row, seen) -> {
            seen.date(columns.cell(row, Column.EXPIRY));
            MOVES.forEach(column -> seen.number(withoutPercent(columns.cell(row, column))));
        });
        Notation notation = survey.conclude(spelling, remarks);
        Map<String, List<Scenario.Move>> moves = new LinkedHashMap<>();
        Map<String, String> firstSpelling = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        table.forEachRow(Remarks.strict(), row -> {
            row.requireWidth(1, survey.width());
            String name = Cells.name("scenario", columns.cell(row, Column.SCENARIO));
            moves.computeIfAbsent(firstSpelling.computeIfAbsent(name, same -> same), first -> new ArrayList<>())
                    .add(move(row, columns, notation));
        });
        if (moves.isEmpty()) {
            throw new InputException(file.name(), "holds no scenario");
        }
        return moves.entrySet().stream()
                .map(one -> new Scenario(one.getKey(), one.getValue()))
                .toList();
    }

    private static Scenario.Move move(Row row, Columns<Column> columns, Notation notation) {
        String expiry = columns.cell(row, Column.EXPIRY);
        double[] sizes = MOVES.stream()
                .mapToDouble(column -> {
                    String cell = columns.cell(row, column);
                    String number = column == Column.CHANGE ? cell : withoutPercent(cell);
                    return cell.isEmpty() ? 0 : notation.numbers().required(column.label(), number);
                })
                .toArray();
        return new Scenario.Move(
                Cells.plain(columns.cell(row, Column.PRODUCT)),
                Cells.plain(columns.cell(row, Column.CONTRACT)),
                expiry.isEmpty() ? null : notation.day("expiry", expiry).date(),
                sizes[0],
                sizes[1],
                sizes[2]);
    }

    private static String withoutPercent(String cell) {
        return cell.endsWith("%") ? Cells.trim(cell.substring(0, cell.length() - 1)) : cell;
    }

    private enum Column implements TableField {
        SCENARIO("scenario scenarioname name id"),
        PRODUCT(Names.PRODUCT),
        CONTRACT(Names.CONTRACT),
        EXPIRY(Names.EXPIRY),
        SPOT("spot spotshock spotmove percent"),
        CHANGE("change amount"),
        VOL("vol volatility volshock volmove points"),
        NOTE("note notes comment description");

        private final String names;

        Column(String names) {
            this.names = names;
        }

        @Override
        public List<String> keys() {
            return TableField.keys(names);
        }
    }
}
