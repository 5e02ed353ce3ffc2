package mcx.gms.console.sheets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Table;
import mcx.gms.fleet.Findings;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them, and files as the server writes them. */
class UploadTest {
    private static final String CLEAN =
            "group,user,name,priority\nsip:g@example.com,sip:u@example.com,\"Müller, 1\",5\n";
    private static final Fields ROW = new Fields(Map.of(
            Column.GROUP,
            "sip:g@example.com",
            Column.USER,
            "sip:u@example.com",
            Column.NAME,
            "Müller, 1",
            Column.PRIORITY,
            "5"));

    private record Result(List<Fields> rows, List<String> problems, List<String> notes) {}

    private static Result read(byte[] bytes, Optional<Charset> encoding) {
        List<Fields> rows = new ArrayList<>();
        Findings findings = new Findings();
        new Upload("f", bytes, encoding).readInto((table, place, fields) -> rows.add(fields), findings);
        return new Result(
                rows,
                findings.report().problems().stream()
                        .map(problem -> problem.row() + " " + problem.column() + ": " + problem.cause())
                        .toList(),
                findings.report().notes());
    }

    private static Result read(byte[] bytes) {
        return read(bytes, Optional.empty());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM", "windows-1252"})
    void theEncodingIsFound(String encoding) {
        Result result = read(CLEAN.getBytes(Charset.forName(encoding)));

        assertThat(result.rows()).containsExactly(ROW);
        assertThat(result.notes()).as("only a code page is a guess").hasSize(encoding.startsWith("windows") ? 1 : 0);
    }

    @Test
    void anotherCodePageIsStated() {
        Charset central = Charset.forName("windows-1250");

        assertThat(read("group,name\nsip:g@example.com,Łódź".getBytes(central), Optional.of(central))
                        .rows()
                        .get(0)
                        .get(Column.NAME))
                .isEqualTo("Łódź");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\uFEFFgroup,user,name,priority\r\nsip:g@example.com,sip:u@example.com,\"Müller, 1\",5",
                "sep=;\nGROUP;USER;NAME;PRIORITY\nsip:g@example.com;sip:u@example.com;Müller, 1;5,0\n",
                "Priority\tCall Sign\tMCPTT-ID\tTalkgroup\r005\tMüller, 1\tSIP:u@EXAMPLE.com\tsip:g@example.com\r",
                "Fleet map,,,\nUser,desk 4\n,,,\n group , user , member name , priority,\n\n sip:g@example.com\u00a0, sip:u@example.com , \"Mu\u0308ller, 1\" , 5.0,\n,,,\n",
                "group|user|name|priority|notes\ngroup|user|name|priority|notes\nsip:g@example.com|sip:u@example.com|Müller, 1|5.00E+00|new\n"
            })
    void theLayoutMakesNoDifference(String text) {
        Result result = read(text.getBytes(UTF_8));

        assertThat(result.problems()).isEmpty();
        assertThat(result.rows()).containsExactly(ROW);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                      | 0 : No row of headings
            group,name/sip:g@x,Fire, north          | 2 3: 'north' is beyond the last heading
            group,name,/sip:g@x,Fire, north,        | 2 3: 'north' is beyond the last heading
            group,/sip:g@x,sip:u@x                  | 2 2: The column is unknown, and holds IDs
            group,name/sip:g@x,"Fire/sip:h@x,Rail   | 0 : A quote is not closed
            group,user/sip:g@x,sip:u@x/,sip:v@x     | 3 group: The cell is empty
            group,membr/sip:g@x,sip:u@x             | 2 membr: The column is unknown, and holds IDs
            Talkgrop,Member/sip:g@x,sip:u@x         | 2 Talkgrop: The column is unknown, and holds IDs
            group,name,Display name/sip:g@x,a,b     | 1 Display name: Two columns give the name
            sip:g@x,Fire/group,name                 | 1 : The row stands above the headings
            user,n2/sip:u@x,1.000                   | 2 n2: '1.000' is not a whole number
            user,n2/sip:u@x,2.5                     | 2 n2: '2.5' is not a whole number
            PK\u0003\u0004 and no more              | 0 : The file is not an XLSX workbook
            """)
    void aFaultIsNamedWithItsPlace(String text, String problem) {
        assertThat(read(text.replace('/', '\n').getBytes(UTF_8)).problems())
                .singleElement()
                .asString()
                .startsWith(problem);
    }

    @Test
    void aColumnWithoutAHeadingIsLeftOutWithANote() throws IOException {
        String csv = """
                "Region","Talkgroup","Name",""
                "North","sip:tg701@example.com","Quay watch","map link"
                """;
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(file, "test", "1.0")) {
            Worksheet sheet = workbook.newWorksheet("Map");
            sheet.value(0, 1, "Talkgroup");
            sheet.value(0, 2, "Name");
            sheet.value(1, 1, "sip:tg701@example.com");
            sheet.value(1, 2, "Quay watch");
            sheet.value(1, 3, "map link");
        }

        assertThat(List.of(read(csv.getBytes(UTF_8)), read(file.toByteArray()))).allSatisfy(result -> {
            assertThat(result.problems()).isEmpty();
            assertThat(result.rows())
                    .containsExactly(
                            new Fields(Map.of(Column.GROUP, "sip:tg701@example.com", Column.NAME, "Quay watch")));
            assertThat(result.notes()).anyMatch(note -> note.endsWith("column 4 has no heading, and is left out"));
        });
    }

    @Test
    void aWorkbookMayHaveNumbersTruthValuesAndOtherSheets() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(file, "test", "1.0")) {
            workbook.newWorksheet("Read me").value(0, 0, "The fleet map");
            Worksheet sheet = workbook.newWorksheet("Map");
            List<String> headings = List.of("Group", "Name", "Priority", "Disabled");
            IntStream.range(0, headings.size()).forEach(i -> sheet.value(2, i + 1, headings.get(i)));
            sheet.value(3, 1, "sip:g@example.com");
            sheet.value(3, 2, 1100);
            sheet.value(3, 3, 5.0);
            sheet.value(3, 4, true);
            sheet.value(5, 1, "sip:h@example.com");
            sheet.formula(5, 2, "C4+1");
        }

        Result result = read(file.toByteArray());

        assertThat(result.rows())
                .containsExactly(new Fields(Map.of(
                        Column.GROUP,
                        "sip:g@example.com",
                        Column.NAME,
                        "1100",
                        Column.PRIORITY,
                        "5",
                        Column.DISABLED,
                        "yes")));
        assertThat(result.problems())
                .singleElement()
                .asString()
                .startsWith("6 Name: The cell holds an error, or a formula");
        assertThat(result.notes()).singleElement().asString().contains("'Read me'");
    }

    @Test
    void aWorkbookThatUnpacksWithoutEndIsRefused() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(file)) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("xl/sharedStrings.xml"));
            for (int i = 0; i <= 128; i++) {
                zip.write(new byte[1 << 20]);
            }
        }

        assertThat(read(file.toByteArray()).problems())
                .singleElement()
                .asString()
                .contains("unpacks to more than");
    }

    @Test
    void aRowWithoutEndIsRefusedBeforeItIsBuilt() throws IOException {
        assertThat(read(("group\n" + "a,".repeat(8 << 20)).getBytes(UTF_8)).problems())
                .singleElement()
                .asString()
                .contains("row 2 is longer than");
        assertThat(read(("group\n" + ",".repeat(2000)).getBytes(UTF_8)).problems())
                .singleElement()
                .asString()
                .contains("more than 1024 cells");
        assertThat(problemWithSheet("<row><c r='ZZZZZZ2'/></row>")).contains("beyond column 1024");
        assertThat(problemWithSheet("<row>" + "<c/>".repeat(2000) + "</row>")).contains("beyond column 1024");
        assertThat(problemWithSheet("<row><c><is>" + "<t>abcd</t>".repeat(100_000) + "</is></c></row>"))
                .contains("a text of more than");
    }

    private static String problemWithSheet(String rows) throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(file)) {
            zip.putNextEntry(new ZipEntry("xl/worksheets/sheet1.xml"));
            zip.write(("<worksheet><sheetData>" + rows + "</sheetData></worksheet>").getBytes(UTF_8));
        }
        return String.join("\n", read(file.toByteArray()).problems());
    }

    @Provide
    Arbitrary<List<String>> names() {
        return Arbitraries.of(
                        "=", "+", "-", "@", "'", "\"", ",", ";", "|", "\t", "\n", "\u2028", " ", "a", "é😀", "_x0041_",
                        "<", "&")
                .list()
                .ofMaxSize(6)
                .map(parts -> Column.NAME.read(String.join("", parts)))
                .list()
                .ofMinSize(1)
                .ofMaxSize(8);
    }

    @Property(seed = "8", tries = 150)
    void anExportComesBackAsItWasAndHoldsNoFormula(@ForAll("names") List<String> names, @ForAll boolean workbook)
            throws IOException {
        List<Fields> rows = names.stream()
                .map(name -> ROW.with(Column.NAME, name).with(Column.REQUIRED, "no"))
                .toList();
        ByteArrayOutputStream file = new ByteArrayOutputStream();

        new Download(List.of(Table.MEMBERS), workbook).write((table, sink) -> rows.forEach(sink), file);

        assertThat(read(file.toByteArray()).rows()).isEqualTo(rows);
        if (workbook) {
            assertThat(sheet(file.toByteArray())).contains("inlineStr").doesNotContain("<f>", "<f ");
        } else {
            assertThat(file.toString(UTF_8)).doesNotContainPattern("(\\.com,|[;|\t\\v])[\" ]*[=+\\-@]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r", "\r\n", "\n", "\u0085", "\u2028", "\u2029", ";", "|", "\t", "\r ", "\r'", "\r\""})
    void aFormulaStaysTextWhereverASpreadsheetMaySplit(String split) throws IOException {
        String name = "x" + split + "=2+2";
        Fields row = ROW.with(Column.NAME, name).with(Column.REQUIRED, "no");
        ByteArrayOutputStream csv = new ByteArrayOutputStream();
        ByteArrayOutputStream workbook = new ByteArrayOutputStream();

        new Download(List.of(Table.MEMBERS), false).write((table, sink) -> sink.accept(row), csv);
        new Download(List.of(Table.MEMBERS), true).write((table, sink) -> sink.accept(row), workbook);

        assertThat(csv.toString(UTF_8)).containsPattern("x[;|\t\\v]+'[ '\"]*=2\\+2");
        assertThat(sheet(workbook.toByteArray())).contains("inlineStr").doesNotContain("<f>", "<f ");
        assertThat(Csv.lines(csv.toString(UTF_8)).toList().get(1).cells()).contains(name);
        List<String> cells = new ArrayList<>();
        Xlsx.read(
                workbook.toByteArray(),
                (title, lines) -> lines.forEach(line -> cells.addAll(line.cells())),
                hidden -> {});
        assertThat(cells).contains(name);
    }

    private static String sheet(byte[] workbook) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(workbook).get()) {
            return new String(
                    zip.getInputStream(zip.getEntry("xl/worksheets/sheet1.xml")).readAllBytes(), UTF_8);
        }
    }
}
