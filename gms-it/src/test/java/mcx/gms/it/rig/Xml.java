package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** XML from the server, read by the JDK's DOM parser and queried by local names. */
public record Xml(String text) {

    public Document dom() {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
        return Unchecked.get(() -> factory.newDocumentBuilder().parse(new ByteArrayInputStream(text.getBytes(UTF_8))));
    }

    public List<Element> elements(String localName) {
        NodeList found = dom().getElementsByTagNameNS("*", localName);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> (Element) found.item(i))
                .toList();
    }

    /** The attribute of each element of that name, or the empty string where it has none. */
    public List<String> values(String localName, String attribute) {
        return elements(localName).stream()
                .map(element -> element.getAttribute(attribute))
                .toList();
    }

    /** The texts at a path of local names with slashes between, which may start at any depth. */
    public List<String> at(String path) {
        String steps = Stream.of(path.split("/"))
                .map("*[local-name()='%s']"::formatted)
                .collect(joining("/", "//", ""));
        NodeList found = Unchecked.get(() ->
                (NodeList) XPathFactory.newDefaultInstance().newXPath().evaluate(steps, dom(), XPathConstants.NODESET));
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> found.item(i).getTextContent())
                .toList();
    }

    /** The same, where there must be one, which is not blank. */
    public String one(String path) {
        List<String> found = at(path);
        assertThat(found).as("%s in %s", path, text).singleElement().asString().isNotBlank();
        return found.get(0);
    }

    public List<String> texts(String localName) {
        return elements(localName).stream().map(Element::getTextContent).toList();
    }
}
