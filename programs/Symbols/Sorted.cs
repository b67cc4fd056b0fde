namespace MiniKernel.Programs.Symbols;

internal static class Sorted
{
    /// <summary>Searches a list that is in order of address.</summary>
    public static T? LastAtOrBefore<T>(List<T> items, uint address, Func<T, uint> addressOf)
        where T : class
    {
        int low = 0;
        for (int high = items.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = addressOf(items[middle]) <= address ? (middle + 1, high) : (low, middle);
        }

        return low == 0 ? null : items[low - 1];
    }
}
