package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.group.GroupViews;
import mcx.gms.group.Mark;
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
import mcx.gms.xcap.XcapReads;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xcap.XcapWrites;
import mcx.gms.xml.BadXml;
import mcx.gms.xml.XmlDocument;

/** The HTTP requests in which regrouping has a part: GMOP (TS 24.481 7.3), and the reads and deletions around it. */
@Singleton
public final class GroupOperations {
    private final XcapReads reads;
    private final XcapWrites writes;
    private final Documents documents;
    private final GroupUsage usage;
    private final Formation formation;
    private final TearDown tearDown;
    private final PartnerMarks marks;
    private final PartnerMembers partnerMembers;
    private final Rekeying rekeying;
    private final Audit audit;
    private final Settings settings;

    @Inject
    GroupOperations(
            XcapReads reads,
            XcapWrites writes,
            Documents documents,
            GroupUsage usage,
            Formation formation,
            TearDown tearDown,
            PartnerMarks marks,
            PartnerMembers partnerMembers,
            Rekeying rekeying,
            Audit audit,
            Settings settings) {
        this.audit = audit;
        this.rekeying = rekeying;
        this.reads = reads;
        this.writes = writes;
        this.documents = documents;
        this.usage = usage;
        this.formation = formation;
        this.tearDown = tearDown;
        this.marks = marks;
        this.partnerMembers = partnerMembers;
        this.settings = settings;
    }

    /** A reader who is refused a temporary group may be a member through a partner. */
    public Representation get(McpttId reader, XcapUri uri) {
        try {
            return reads.get(reader, uri);
        } catch (Refusal refusal) {
            if (refusal.kind() != Refusal.Kind.FORBIDDEN || uri.group().isEmpty()) {
                throw refusal;
            }
            if (settings.auth().groupServers().contains(reader)
                    && documents
                            .find(uri.document())
                            .map(Group::of)
                            .filter(Group::isTemporary)
                            .isPresent()) {
                // This is how that GMS learns that a mark of its own is left over from an earlier group with the same
                // ID.
                throw Refusal.notFound("There is no such temporary group with a constituent of " + reader);
            }
            partnerMembers.introduce(reader, List.of(uri.group().get()));
            return reads.get(reader, uri);
        }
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
                Representation view = get(sender, whole(uri));
                yield new Representation(
                        view.mediaType(), GroupViews.withoutList(XmlDocument.parse(view.text())), view.etag());
            }
            case REKEY -> rekey(sender, whole(uri));
            case GROUP_REGROUP_CREATION -> form(sender, whole(uri), request);
            case GROUP_REGROUP_CHECK, GROUP_REGROUP_NOTIFICATION ->
                new Representation(
                        Gmop.MEDIA_TYPE,
                        "",
                        marks.offer(
                                sender,
                                place(uri)
                                        .orElseThrow(
                                                () -> Refusal.malformed(
                                                        request.operation().element()
                                                                + " goes to the on-network-regrouped element of a group, by its group ID")),
                                request));
        };
    }

    /** Deleting a temporary group tears it down. Partners that answer have removed their marks when this returns. */
    public Optional<ETag> delete(McpttId sender, XcapUri uri, Preconditions preconditions) {
        Optional<Mark.Place> place = place(uri);
        if (place.isPresent()) {
            return Optional.of(marks.remove(sender, place.get(), preconditions));
        }
        Optional<Group> temporary = isGroupDocument(uri) && uri.node().isEmpty()
                ? documents.find(uri.document()).map(Group::of).filter(Group::isTemporary)
                : Optional.empty();
        Optional<ETag> left = writes.delete(sender, uri, preconditions);
        temporary.map(Group::id).ifPresent(tearDown::tryNow);
        return left;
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

    private Optional<Mark.Place> place(XcapUri uri) {
        return uri.group()
                .filter(any -> isGroupDocument(uri))
                .flatMap(constituent -> uri.nodeSelector(usage)
                        .flatMap(Mark::named)
                        .map(temporary -> new Mark.Place(constituent, temporary)));
    }

    private static boolean isGroupDocument(XcapUri uri) {
        return uri.document().auid().equals(DocumentSelector.GROUPS_AUID);
    }

    private static XcapUri whole(XcapUri uri) {
        if (uri.node().isPresent()) {
            throw Refusal.malformed("This GMOP request goes to a group document, not to a node");
        }
        return uri;
    }
}
