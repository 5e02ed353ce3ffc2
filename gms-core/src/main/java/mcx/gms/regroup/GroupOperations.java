package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.group.GroupViews;
import mcx.gms.identity.McpttId;
import mcx.gms.keys.Rekeying;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Body;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.Representation;
import mcx.gms.xcap.XcapConflict;
import mcx.gms.xcap.XcapOperations;
import mcx.gms.xcap.XcapReads;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xml.BadXml;
import mcx.gms.xml.XmlDocument;

/** GMOP, the operations that are posted to a group document (TS 24.481 7.3). */
@Singleton
public final class GroupOperations {
    private final XcapReads reads;
    private final XcapOperations xcap;
    private final Documents documents;
    private final GroupUsage usage;
    private final Formation formation;
    private final PartnerMarks marks;
    private final TakeOut takeOut;
    private final Rekeying rekeying;
    private final Audit audit;
    private final Settings settings;

    @Inject
    GroupOperations(
            XcapReads reads,
            XcapOperations xcap,
            Documents documents,
            GroupUsage usage,
            Formation formation,
            PartnerMarks marks,
            TakeOut takeOut,
            Rekeying rekeying,
            Audit audit,
            Settings settings) {
        this.audit = audit;
        this.rekeying = rekeying;
        this.reads = reads;
        this.xcap = xcap;
        this.documents = documents;
        this.usage = usage;
        this.formation = formation;
        this.marks = marks;
        this.takeOut = takeOut;
        this.settings = settings;
    }

    /** @deprecated use {@link XcapOperations#get} */
    @Deprecated
    public Representation get(McpttId reader, XcapUri uri) {
        return xcap.get(reader, uri);
    }

    /** @deprecated use {@link XcapOperations#delete} */
    @Deprecated
    public Optional<ETag> delete(McpttId sender, XcapUri uri, Preconditions preconditions) {
        return xcap.delete(sender, uri, preconditions);
    }

    /** Only a read and a creation are answered with a text. */
    public Representation post(McpttId sender, XcapUri uri, Body body) {
        if (uri.document() instanceof DocumentSelector.GroupKeys) {
            return reads.get(sender, uri);
        }
        if (!isGroupDocument(uri)) {
            throw Refusal.malformed("A GMOP request goes to a group document");
        }
        Gmop request = Gmop.parse(
                XmlDocument.parse(body.text(Gmop.MEDIA_TYPE), settings.limits().xmlDepth()));
        return switch (request.operation()) {
            case GET_EXCLUDING_MEMBERLIST -> {
                Representation view = xcap.get(sender, whole(uri));
                yield new Representation(
                        view.mediaType(), GroupViews.withoutList(XmlDocument.parse(view.text())), view.etag());
            }
            case REKEY -> rekey(sender, whole(uri));
            case TAKE_OUT ->
                new Representation(
                        Gmop.MEDIA_TYPE,
                        "",
                        takeOut.byPartner(sender, whole(uri).document(), request.constituent()));
            case GROUP_REGROUP_CREATION -> form(sender, whole(uri), request);
            case GROUP_REGROUP_CHECK, GROUP_REGROUP_NOTIFICATION ->
                new Representation(
                        Gmop.MEDIA_TYPE,
                        "",
                        marks.offer(
                                sender,
                                marks.placeAt(uri)
                                        .orElseThrow(
                                                () -> Refusal.malformed(
                                                        request.operation().element()
                                                                + " goes to the on-network-regrouped element of a group, by its group ID")),
                                request));
        };
    }

    /** Forms a temporary group for an operator, who needs no right over its constituents. */
    public void form(DocumentSelector.InUserTree home, XmlDocument group) {
        formation.form(home.xui(), new XcapUri(home, Optional.empty(), ""), group, Formation.Authority.OPERATOR);
    }

    private Representation rekey(McpttId sender, XcapUri uri) {
        Document document =
                documents.find(uri.document()).orElseThrow(() -> Refusal.notFound("There is no such group"));
        Group group = Group.of(document);
        if (!usage.mayManage(sender, document.owner())
                && group.constituents().stream().noneMatch(id -> settings.isGmsOf(id, sender))) {
            throw Refusal.forbidden(sender + " may not rekey this group");
        }
        audit.runAs(Actor.overXcap(sender), () -> rekeying.rekey(group.id()));
        return new Representation(Gmop.MEDIA_TYPE, "", document.etag());
    }

    private Representation form(McpttId sender, XcapUri uri, Gmop request) {
        if (uri.group().isPresent()) {
            throw Refusal.malformed("A temporary group is created in the users tree");
        }
        try {
            ETag etag = formation.form(sender, uri, request.group(), Formation.Authority.REQUESTOR);
            return new Representation(Gmop.MEDIA_TYPE, Gmop.creationResponse(etag), etag);
        } catch (BadXml bad) {
            throw XcapConflict.of(bad);
        }
    }

    static boolean isGroupDocument(XcapUri uri) {
        return uri.document().auid().equals(DocumentSelector.GROUPS_AUID);
    }

    private static XcapUri whole(XcapUri uri) {
        if (uri.node().isPresent()) {
            throw Refusal.malformed("This GMOP request goes to a group document, not to a node");
        }
        return uri;
    }
}
