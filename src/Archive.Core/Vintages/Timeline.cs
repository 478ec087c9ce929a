using NodaTime;

namespace Archive.Core;

/// <summary>
/// Items in publication order, those of one instant in the order added. An instance never changes: adding gives a new
/// one, which shares the array when the item goes last. Only the newest instance may be added to.
/// </summary>
internal sealed class Timeline<T>
{
    private readonly (Instant Published, T Item)[] _slots;

    public Timeline()
        : this([], 0) { }

    private Timeline((Instant, T)[] slots, int count)
    {
        _slots = slots;
        Count = count;
    }

    public int Count { get; }

    public T this[int index] => _slots[index].Item;

    /// <summary>How many items were published by then.</summary>
    public int CountPublishedBy(Instant moment)
    {
        var low = 0;
        var high = Count;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (_slots[middle].Published <= moment)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    public IEnumerable<T> PublishedBy(Instant moment) =>
        _slots.Take(CountPublishedBy(moment)).Select(slot => slot.Item);

    public IEnumerable<T> PublishedAt(Instant moment)
    {
        for (var i = CountPublishedBy(moment) - 1; i >= 0 && _slots[i].Published == moment; i--)
            yield return _slots[i].Item;
    }

    public Timeline<T> Add(Instant published, T item)
    {
        var goesLast = Count == 0 || _slots[Count - 1].Published <= published;
        var at = goesLast ? Count : CountPublishedBy(published);
        var slots = _slots;
        if (at < Count || Count == slots.Length)
        {
            slots = new (Instant, T)[at < Count ? Count + 1 : Math.Max(4, 2 * Count)];
            Array.Copy(_slots, slots, at);
            Array.Copy(_slots, at, slots, at + 1, Count - at);
        }

        slots[at] = (published, item);
        return new(slots, Count + 1);
    }
}
