package mcx.gms.it.rig;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.catalog.CatalogFeatures;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.xml.sax.SAXException;

/** The schemas that the standards bodies publish. Only tests tagged {@code interop} may use them. */
public final class PublishedSchemas {
    public static final Path PROTOCOL = Installation.PROJECT.resolveSibling("shared/protocol");

    private static Schema published;

    private PublishedSchemas() {}

    /** Empty if the document is valid. */
    public static synchronized Optional<String> faultIn(String xml) {
        try {
            if (published == null) {
                SchemaFactory factory = SchemaFactory.newDefaultInstance();
                factory.setProperty(
                        CatalogFeatures.Feature.FILES.getPropertyName(),
                        PROTOCOL.resolve("schemas/catalog.xml").toUri().toString());
                factory.setProperty(CatalogFeatures.Feature.RESOLVE.getPropertyName(), "continue");
                factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
                published = Unchecked.get(() -> factory.newSchema(
                        PROTOCOL.resolve("schemas/all-jdk.xsd").toFile()));
            }
            published.newValidator().validate(new StreamSource(new StringReader(xml)));
            return Optional.empty();
        } catch (SAXException | IOException e) {
            return Optional.of(e.getMessage());
        }
    }
}
