package mcx.gms.group;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/**
 * What operators set of a group, whatever its vocabulary.
 *
 * @param priority 0 to 255; a higher number is a higher priority
 * @param unprotected whether both media and floor control go without a group key
 */
public record Traits(String name, int priority, boolean disabled, boolean unprotected) {

    static final List<QName> PROTECTION =
            List.of(GroupNames.groupInfo("protect-media"), GroupNames.groupInfo("protect-floor-control-signalling"));

    /** The elements that traits, members and marks account for. */
    private static final Set<QName> TOLD = Set.of(
            GroupNames.TITLE,
            GroupNames.LIST,
            GroupNames.REGROUPED,
            Vocabulary.FINAL.groupPriority,
            Vocabulary.DRAFT.groupPriority,
            Vocabulary.FINAL.disabled,
            Vocabulary.DRAFT.disabled);

    public static Traits of(Group group) {
        return new Traits(group.title(), group.priority(), group.isDisabled(), !group.isProtected());
    }

    /** The names of a group's other elements that are written differently in two versions. */
    public static List<String> otherDifferences(Group old, Group now) {
        List<Map.Entry<String, String>> before = others(old);
        List<Map.Entry<String, String>> after = others(now);
        if (before.equals(after)) {
            return List.of();
        }
        Set<String> common = texts(before);
        common.retainAll(texts(after));
        return Stream.concat(before.stream(), after.stream())
                .filter(element -> !common.contains(element.getValue()))
                .map(Map.Entry::getKey)
                .distinct()
                .toList();
    }

    private static Set<String> texts(List<Map.Entry<String, String>> elements) {
        return elements.stream().map(Map.Entry::getValue).collect(Collectors.toCollection(HashSet::new));
    }

    private static List<Map.Entry<String, String>> others(Group group) {
        return group.service().children().stream()
                .filter(child -> !TOLD.contains(child.name()))
                .map(child -> Map.entry(child.name().getLocalPart(), group.xml().text(child.span())))
                .toList();
    }
}
