package mcx.gms.xcapdiff;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dnault.xmlpatch.Patcher;
import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import mcx.gms.xml.XmlDocument;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** Old document plus patch is the new document, by the judgement of another project's patch applier. */
class XmlPatchTest {
    private static final String START = "<r xmlns='urn:r' xmlns:d='urn:d' xmlns:e='urn:e'>";

    @Property(seed = "1", tries = 3000)
    void aPatchTurnsTheOldDocumentIntoTheNew(@ForAll("pieces") List<String> pieces, @ForAll("edits") List<Edit> edits)
            throws Exception {
        List<String> edited = new ArrayList<>(pieces);
        for (Edit edit : edits) {
            int at = edit.position() % (edited.size() + 1);
            if (edit.removes() && at < edited.size()) {
                edited.remove(at);
            }
            edit.insertion().ifPresent(piece -> edited.add(at, piece));
        }
        String from = document(pieces);
        String to = document(edited);

        String patch =
                XmlPatch.between(XmlDocument.parse(from), XmlDocument.parse(to)).orElseThrow();

        assertThat(canonical(apply(from, patch))).as(patch).isEqualTo(canonical(to));
        Statistics.collect(patch.contains("replace sel=\"*/*[1]\"") ? "list replaced" : "list patched");
        Statistics.coverage(cases -> cases.check("list patched").percentage((Predicate<Double>) share -> share > 60));
    }

    @Test
    void aLongNamespaceIsNotWrittenOutForEachOfManyChanges() {
        String start = "<r xmlns:p='urn:" + "n".repeat(100_000) + "'>";
        XmlDocument from = XmlDocument.parse(start + "<a/>".repeat(5000) + "</r>");
        XmlDocument to = XmlDocument.parse(start + "<a><p:b/></a>".repeat(5000) + "</r>");
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();

        String patch = XmlPatch.between(from, to).orElseThrow();

        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                .isLessThan(200L * to.text().length());
        assertThat(patch).contains("replace sel=\"*\"");
    }

    /** One change to a list of pieces. */
    record Edit(int position, boolean removes, Optional<String> insertion) {}

    @Provide
    Arbitrary<List<Edit>> edits() {
        return Combinators.combine(
                        Arbitraries.integers().between(0, 20), Arbitraries.of(true, false), piece().optional(0.6))
                .as(Edit::new)
                .list()
                .ofMaxSize(4);
    }

    @Provide
    Arbitrary<List<String>> pieces() {
        return piece().list().ofMaxSize(12);
    }

    private static Arbitrary<String> piece() {
        Arbitrary<String> element = Combinators.combine(
                        Arbitraries.of("\n  ", "\n  ", "\n  ", "", "\r\n\t"),
                        Arbitraries.of("a", "a", "d:b"),
                        Arbitraries.of(
                                "",
                                " uri='1'",
                                " uri='2'",
                                " uri='3' n='&lt;'",
                                " uri='3' n='y'",
                                " uri='3'",
                                " e:n='1'",
                                " xmlns=''"),
                        Arbitraries.of(
                                "",
                                "text",
                                "<![CDATA[<]]>",
                                "<e:c/>",
                                " <e:c/> <c>é</c> ",
                                "<c>" + "long ".repeat(60) + "</c><e:c/>"))
                .as((indent, name, attributes, content) ->
                        indent + "<" + name + attributes + ">" + content + "</" + name + ">");
        return Arbitraries.frequencyOf(
                Tuple.of(20, element),
                Tuple.of(2, Arbitraries.of("<!-- note -->", " ")),
                Tuple.of(1, Arbitraries.of("words", "<?p?>")));
    }

    /** The last child is large, so that patching the list is cheaper than replacing it. */
    private static String document(List<String> pieces) {
        return START + "<list>" + String.join("", pieces) + "\n<z>" + "z".repeat(3000) + "</z></list>" + "<y>"
                + "y".repeat(1000) + "</y></r>";
    }

    @Test
    void oneChangedChildOfManyCostsOneSmallOperation() {
        List<String> many = IntStream.range(0, 5000)
                .mapToObj(i -> "\n  <a uri='" + i + "'/>")
                .toList();
        XmlDocument all = XmlDocument.parse(document(many));
        List<String> moved = new ArrayList<>(many);
        moved.add(moved.remove(0));

        assertThat(XmlPatch.between(all, XmlDocument.parse(document(many.subList(1, 5000)))))
                .contains("<remove sel=\"*/*[1]/*[1]\" ws=\"before\"/>");
        assertThat(XmlPatch.between(all, XmlDocument.parse(document(moved))).orElseThrow())
                .hasSizeLessThan(250);
    }

    @Test
    void aChangeOutsideTheRootCannotBePatched() {
        assertThat(XmlPatch.between(XmlDocument.parse("<a/>"), XmlDocument.parse("<!-- new --><a/>")))
                .isEmpty();
        assertThat(XmlPatch.between(
                        XmlDocument.parse("<a/>"), XmlDocument.parse("\uFEFF<?xml version='1.0'?>\n<a></a>\n")))
                .contains("");
    }

    private static String apply(String document, String patch) throws IOException {
        ByteArrayOutputStream result = new ByteArrayOutputStream();
        String diff = "<document xmlns='" + XmlPatch.NAMESPACE + "'>" + patch + "</document>";
        Patcher.patch(
                new ByteArrayInputStream(document.getBytes(UTF_8)),
                new ByteArrayInputStream(diff.getBytes(UTF_8)),
                result);
        return result.toString(UTF_8);
    }

    /** Names by namespace, attributes in order, and all text, comments and instructions. */
    private static String canonical(String xml) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
        factory.setCoalescing(true);
        return canonical(factory.newDocumentBuilder()
                .parse(new InputSource(new StringReader(xml)))
                .getDocumentElement());
    }

    private static String canonical(org.w3c.dom.Node node) {
        if (!(node instanceof Element element)) {
            return "["
                    + (node.getLocalName() == null ? node.getNodeName() : node.getNamespaceURI() + node.getLocalName())
                    + "=" + node.getNodeValue() + "]";
        }
        NodeList children = element.getChildNodes();
        return "<" + element.getNamespaceURI() + " " + element.getLocalName()
                + IntStream.range(0, element.getAttributes().getLength())
                        .mapToObj(element.getAttributes()::item)
                        .filter(attribute -> !attribute.getNodeName().startsWith("xmlns"))
                        .map(XmlPatchTest::canonical)
                        .sorted()
                        .toList()
                + IntStream.range(0, children.getLength())
                        .mapToObj(children::item)
                        .map(XmlPatchTest::canonical)
                        .collect(joining())
                + ">";
    }
}
