using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace ExpensiveOptBench.Problems.Ems;

/// <summary>The options that both ambulance problems share.</summary>
internal abstract record CityOptions : IValidatableObject
{
    public const double UsualSpeed = 35;
    public const int LargestFleet = 10_000, MostCallsPerDay = 20_000;

    private const double CallsPerVehicle = 7;

    [DataFile]
    [Description("A CSV file of stations: latitude and longitude, or x and y in km; optionally name, district and vehicles.")]
    public string? Stations { get; init; }

    [DataFile]
    [Description("A CSV file of past calls: latitude and longitude, or x and y in km; optionally time or hour.")]
    public string? Calls { get; init; }

    [DataFile]
    [Description("A CSV file of hospitals' positions, for your own city. By default it has one, central to the calls.")]
    public string? Hospitals { get; init; }

    [Range(1.0, MostCallsPerDay)]
    [Description("The mean number of calls in a day. By default what the times in the calls file show, or else 140.")]
    public double? CallsPerDay { get; init; }

    [Range(1.0, 200)]
    [Description("The speed in free-flowing traffic, in km/h, for your own city. By default 35.")]
    public double? Speed { get; init; }

    [Range(1, LargestFleet)]
    [Description("The number of vehicles. By default the stations file's total, or else one for every 7 calls in a day.")]
    public int? Fleet { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!NamesOwnCity() && (Hospitals is not null || Speed is not null))
        {
            yield return new(
                "\"hospitals\" and \"speed\" describe your own city. Give \"stations\" or \"calls\" too, or leave them out.");
        }
    }

    public bool NamesOwnCity() => Stations is not null || Calls is not null;

    public City CreateCity(ulong instance, Supervisor? supervisor = null) =>
        NamesOwnCity() ? UserCity.Create(this, supervisor ?? new()) : SeededCity.Create(instance, CallsPerDay);

    public int FleetFor(City city) =>
        Fleet ?? (city.Stations[0].Vehicles is null
            ? Math.Max(2, (int)Math.Ceiling(city.Demand.CallsPerDay / CallsPerVehicle))
            : city.Stations.Sum(station => station.Vehicles ?? 0));
}
