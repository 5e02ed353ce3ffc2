package mcx.gms.it.rig;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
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

    private static final List<String> SCHEMAS = List.of(
            "all-jdk.xsd",
            "ue-init-config.xsd",
            "mcptt-ue-config.xsd",
            "mcptt-user-profile.xsd",
            "mcptt-service-config.xsd");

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
                published = Unchecked.get(() -> factory.newSchema(SCHEMAS.stream()
                        .map(name -> new StreamSource(
                                PROTOCOL.resolve("schemas/" + name).toFile()))
                        .toArray(StreamSource[]::new)));
            }
            published.newValidator().validate(new StreamSource(new StringReader(xml)));
            return Optional.empty();
        } catch (SAXException | IOException e) {
            return Optional.of(e.getMessage());
        }
    }
}
