package mcx.gms.it.rig;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonmark.ext.heading.anchor.IdGenerator;
import org.commonmark.node.Code;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.node.Node;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.text.TextContentRenderer;

/** One Markdown file of the manual. */
public record ManualPage(Path file) {

    /** @param name from the project's top directory */
    public static ManualPage of(String name) {
        return new ManualPage(Installation.PROJECT.resolve(name));
    }

    /** The pages of a checkout, or of an unpacked release. */
    public static List<ManualPage> allIn(Path top) {
        return Unchecked.get(() -> {
            try (Stream<Path> files = Stream.concat(Files.list(top), Files.walk(top.resolve("docs")))) {
                return files.filter(file -> file.toString().endsWith(".md"))
                        .map(ManualPage::new)
                        .toList();
            }
        });
    }

    public String text() {
        return Unchecked.get(() -> Files.readString(file));
    }

    public List<FencedCodeBlock> blocks() {
        return all(FencedCodeBlock.class).toList();
    }

    /** What stands between backticks. */
    public List<String> codeSpans() {
        return all(Code.class).map(Code::getLiteral).toList();
    }

    /** The files that it links to, pictures too. */
    public List<Path> linkedFiles() {
        return links().map(this::target).toList();
    }

    /** The links to a file or a heading that does not exist. */
    public List<String> brokenLinks() {
        return links().filter(link -> !leadsSomewhere(link))
                .map(link -> file.getFileName() + ": " + link)
                .toList();
    }

    private Stream<String> links() {
        return Stream.concat(
                        all(Link.class).map(Link::getDestination),
                        all(Image.class).map(Image::getDestination))
                .filter(link -> !link.matches("https?:.*"));
    }

    private Path target(String link) {
        return link.startsWith("#")
                ? file
                : file.resolveSibling(link.split("#")[0]).normalize();
    }

    private boolean leadsSomewhere(String link) {
        return Files.exists(target(link))
                && (!link.contains("#")
                        || new ManualPage(target(link)).anchors().contains(link.split("#")[1]));
    }

    private List<String> anchors() {
        IdGenerator ids = IdGenerator.builder().build();
        TextContentRenderer plain = TextContentRenderer.builder().build();
        return all(Heading.class)
                .map(heading -> ids.generateId(plain.render(heading).strip()))
                .toList();
    }

    private <T extends Node> Stream<T> all(Class<T> kind) {
        return withDescendants(Parser.builder().build().parse(text()))
                .filter(kind::isInstance)
                .map(kind::cast);
    }

    private static Stream<Node> withDescendants(Node node) {
        return Stream.concat(
                Stream.of(node),
                Stream.iterate(node.getFirstChild(), Objects::nonNull, Node::getNext)
                        .flatMap(ManualPage::withDescendants));
    }
}
