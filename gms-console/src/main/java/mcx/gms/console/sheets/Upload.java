package mcx.gms.console.sheets;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import mcx.gms.fleet.Findings;
import mcx.gms.fleet.Place;
import mcx.gms.server.Refusal;

/** A file to import. Its content tells its format, whatever its name. */
public final class Upload {
    private static final String NO_HEADINGS = "No row of headings was found. One of the first " + Header.SEARCHED_ROWS
            + " rows must name a column group or user";

    private final String name;
    private final byte[] bytes;
    private final Optional<Charset> encoding;

    public Upload(String name, byte[] bytes, Optional<Charset> encoding) {
        this.name = name;
        this.bytes = bytes;
        this.encoding = encoding;
    }

    public String name() {
        return name;
    }

    public int size() {
        return bytes.length;
    }

    /** Whatever is wrong with the file goes to the findings. */
    public void readInto(RowSink rows, Findings findings) {
        Place whole = new Place(name, 0);
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        try {
            if (start.equals("d0cf11e0")) {
                findings.add(
                        whole.problem("", "This is an old or a password-protected workbook. Save it as XLSX or CSV"));
            } else if (!(start.equals("504b0304") ? readWorkbook(rows, findings) : readText(rows, findings))) {
                findings.add(whole.problem("", NO_HEADINGS));
            }
        } catch (Refusal refusal) {
            findings.add(whole.problem("", refusal.getMessage()));
        }
    }

    private boolean readText(RowSink rows, Findings findings) {
        String text = Encodings.decode(
                bytes,
                encoding,
                guess ->
                        findings.note(name + " is read as " + guess + ". If the names look wrong, state its encoding"));
        try {
            return SheetReader.read(name, SheetReader.Format.TEXT, Csv.lines(text), rows, findings);
        } catch (UncheckedIOException e) {
            throw Refusal.malformed("A quote is not closed or has text after it, or a row is too long: "
                    + requireNonNull(e.getCause()).getMessage());
        }
    }

    private boolean readWorkbook(RowSink rows, Findings findings) {
        List<String> read = new ArrayList<>();
        try {
            Xlsx.read(
                    bytes,
                    (sheet, lines) -> {
                        if (SheetReader.read(
                                name + ", sheet " + sheet, SheetReader.Format.WORKBOOK, lines, rows, findings)) {
                            read.add(sheet);
                        } else {
                            findings.note(name + ": the sheet " + Refusal.quote(sheet)
                                    + " has no column group or user, and is left out");
                        }
                    },
                    sheet -> findings.note(
                            name + ": the sheet " + Refusal.quote(sheet) + " is hidden, and is left out"));
        } catch (Refusal refusal) {
            throw refusal;
        } catch (IOException | RuntimeException e) {
            // The reader meets a damaged part with whatever exception its code runs into.
            throw Refusal.malformed("The file is not an XLSX workbook, or it is damaged: "
                    + Refusal.quote(String.valueOf(e.getMessage())));
        }
        return !read.isEmpty();
    }
}
