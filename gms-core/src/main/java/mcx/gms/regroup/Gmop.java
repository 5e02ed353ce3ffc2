package mcx.gms.regroup;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.group.GroupNames;
import mcx.gms.group.Mark;
import mcx.gms.group.Services;
import mcx.gms.identity.GroupId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.ETag;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/**
 * The request in a GMOP document (TS 24.481 7.3), and the writing of such documents.
 *
 * @param request the element that names the operation
 */
record Gmop(XmlDocument xml, Operation operation, XmlElement request) {
    static final String MEDIA_TYPE = "application/vnd.3gpp.GMOP+xml";
    private static final String NAMESPACE = "urn:3gpp:ns:mcpttGMOP:1.0";

    private static final String EXTENSIONS = "urn:x-mcx:gms:1";

    enum Operation {
        GET_EXCLUDING_MEMBERLIST,
        GROUP_REGROUP_CREATION,
        GROUP_REGROUP_CHECK,
        GROUP_REGROUP_NOTIFICATION,
        /** This server's own extension. */
        REKEY,
        /** Also an extension: a GMS has taken its constituent out of the temporary group. */
        TAKE_OUT;

        QName qualified() {
            return new QName(this == REKEY || this == TAKE_OUT ? EXTENSIONS : NAMESPACE, element());
        }

        String element() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    static Gmop parse(XmlDocument xml) {
        Optional<XmlElement> request = Optional.of(xml.root())
                .filter(root -> root.is(new QName(NAMESPACE, "document")))
                .flatMap(root -> root.child(new QName(NAMESPACE, "request")));
        return Stream.of(Operation.values())
                .flatMap(operation -> request
                        .flatMap(parent -> parent.child(operation.qualified()))
                        .map(element -> new Gmop(xml, operation, element))
                        .stream())
                .findFirst()
                .orElseThrow(() -> Refusal.malformed("The body is not a GMOP document with one of the requests "
                        + Stream.of(Operation.values()).map(Operation::element).collect(joining(", "))));
    }

    /** The group document of a creation. */
    XmlDocument group() {
        return XmlDocument.parse(XmlText.DECLARATION + xml.detached(child(GroupNames.listService("group"))) + "\n");
    }

    /** The mark of a check or a notification. */
    XmlElement mark() {
        return child(GroupNames.REGROUPED);
    }

    /** The services that the other constituents have in common, if the sender says. The standard leaves room for this extension. */
    Optional<Services> services() {
        return request.child(GroupNames.SUPPORTED_SERVICES).map(stated -> Services.below(request));
    }

    static String request(Operation operation, Mark mark, Optional<Services> services) {
        return document(
                "request",
                operation.element(),
                mark.toXml() + services.map(Services::toXml).orElse(""));
    }

    /** The group that has been taken out. */
    GroupId constituent() {
        return new GroupId(request.attribute("constituent")
                .orElseThrow(() -> Refusal.malformed(operation.element() + " must have the attribute constituent"))
                .trim());
    }

    static String rekey() {
        return extension(Operation.REKEY, "");
    }

    static String takeOut(GroupId constituent) {
        return extension(Operation.TAKE_OUT, XmlText.attribute("constituent", constituent.uri()));
    }

    private static String extension(Operation operation, String attributes) {
        return XmlText.DECLARATION + "<document xmlns=\"" + NAMESPACE + "\"><request><" + operation.element()
                + XmlText.attribute("xmlns", EXTENSIONS) + attributes + "/></request></document>";
    }

    static String creationResponse(ETag etag) {
        return document(
                "response",
                "group-regroup-creation-response",
                "<temporary-group-document-ETag>" + etag.quoted() + "</temporary-group-document-ETag>");
    }

    private XmlElement child(QName name) {
        return request.child(name).orElseThrow(() -> Refusal.malformed(operation.element() + " must hold " + name));
    }

    private static String document(String kind, String name, String content) {
        return XmlText.DECLARATION
                + "<document xmlns=\"%1$s\"><%2$s><%3$s>%4$s</%3$s></%2$s></document>"
                        .formatted(NAMESPACE, kind, name, content);
    }
}
