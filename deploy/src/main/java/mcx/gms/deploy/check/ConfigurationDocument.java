package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;

import java.net.http.HttpResponse;
import java.util.List;
import javax.xml.namespace.QName;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;

/** A document of TS 24.484 as a radio has fetched it. */
record ConfigurationDocument(XmlElement root, String etag) {
    static ConfigurationDocument fetch(XcapProbe xcap, String path, String rootName) {
        HttpResponse<String> response = expect(xcap.send("GET", path), 200);
        XmlElement root = XmlDocument.parse(response.body()).root();
        require(
                root.name().getLocalPart().equals(rootName),
                "The root of " + path + " is " + root.writtenName() + ", not " + rootName);
        return new ConfigurationDocument(root, XcapProbe.etag(response));
    }

    /** @param path names in the root's namespace, with slashes between them */
    List<XmlElement> all(String path) {
        List<XmlElement> found = List.of(root);
        for (String name : path.split("/", -1)) {
            QName child = new QName(root.name().getNamespaceURI(), name);
            found = found.stream()
                    .flatMap(parent -> parent.children(child).stream())
                    .toList();
        }
        return found;
    }

    XmlElement element(String path) {
        return all(path).stream().findFirst().orElseThrow(() -> lacks(path));
    }

    String text(String path) {
        return element(path).text();
    }

    String attribute(String path, String name) {
        return element(path).attribute(name).orElseThrow(() -> lacks(path + "/@" + name));
    }

    /** A radio that is told wrongly is refused, or protects what it need not. */
    void requireProtectionAsSet(Settings settings, String... flags) {
        boolean required = settings.keys().protectionRequired();
        for (String flag : flags) {
            require(
                    element(flag).isTrue() == required,
                    flag + " is " + text(flag) + ", but gms.keys.require-xml-protection is " + required);
        }
    }

    private Failure lacks(String path) {
        return new Failure("The " + root.writtenName() + " document lacks " + path);
    }
}
