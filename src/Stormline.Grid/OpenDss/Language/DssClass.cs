namespace Stormline.Grid.OpenDss;

/// <summary>A class of the OpenDSS language, with its properties in their documented order.</summary>
/// <param name="Properties">Null for a class that is not read.</param>
internal sealed record DssClass(string Name, Vocabulary? Properties)
{
    private const string Common = " basefreq enabled like";
    private const string Delivery = " normamps emergamps faultrate pctperm repair" + Common;
    private const string Conversion = " spectrum" + Common;
    private const string Conductor =
        " rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam seasons ratings capradius like";

    private const string Insulation = " epsr inslayer diains diacable";
    private const string Protection = "monitoredobj monitoredterm switchedobj switchedterm ";
    private const string Inverter =
        " kvdc kp pitol safevoltage safemode dynamiceq dynout controlmode amplimit amplimitgain kvarlimit";

    public static readonly DssClass Vsource = Read(
        "Vsource",
        """
        bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 scantype sequence bus2 z1 z0
        z2 puz1 puz0 puz2 basemva yearly daily duty model puzideal
        """ + Conversion
    );

    public static readonly DssClass Line = Read(
        "Line",
        """
        bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units
        spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype
        """
            + Delivery
            + " epsrmedium heightoffset heightunit conductors"
    );

    public static readonly DssClass LineCode = Read(
        "LineCode",
        """
        nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps faultrate pctperm repair
        kron rg xg rho neutral b1 b0 seasons ratings linetype like
        """
    );

    public static readonly DssClass LineGeometry = Read(
        "LineGeometry",
        """
        nconds nphases cond wire x h units normamps emergamps reduce spacing wires cncable tscable cncables tscables
        seasons ratings linetype like conductors
        """
    );

    public static readonly DssClass LineSpacing = Read(
        "LineSpacing",
        "nconds nphases x h units detailed eqdistphph eqdistphn avgphaseheight avgneutralheight like"
    );
    public static readonly DssClass WireData = Read("WireData", Conductor);
    public static readonly DssClass CnData = Read(
        "CNData",
        "k diastrand gmrstrand rstrand" + Insulation + Conductor + " semiconlayer"
    );
    public static readonly DssClass TsData = Read("TSData", "diashield tapelayer tapelap" + Insulation + Conductor);

    public static readonly DssClass Transformer = Read(
        "Transformer",
        """
        phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl xht xlt xscarray thermal n
        m flrise hsrise %loadloss %noloadloss normhkva emerghkva sub maxtap mintap numtaps subname %imag ppm_antifloat
        %rs bank xfmrcode xrconst x12 x13 x23 leadlag wdgcurrents core rdcohms seasons ratings
        """ + Delivery
    );

    public static readonly DssClass AutoTrans = Read(
        "AutoTrans",
        """
        phases windings wdg bus conn kv kva tap %r rdcohms core buses conns kvs kvas taps xhx xht xxt xscarray thermal n
        m flrise hsrise %loadloss %noloadloss normhkva emerghkva sub maxtap mintap numtaps subname %imag ppm_antifloat
        %rs bank xfmrcode xrconst leadlag wdgcurrents
        """ + Delivery
    );

    public static readonly DssClass XfmrCode = Read(
        "XfmrCode",
        """
        phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps xhl xht xlt xscarray thermal n m flrise
        hsrise %loadloss %noloadloss normhkva emerghkva maxtap mintap numtaps %imag ppm_antifloat %rs x12 x13 x23
        rdcohms seasons ratings like
        """
    );

    public static readonly DssClass RegControl = Read(
        "RegControl",
        """
        transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx tapdelay
        debugtrace maxtapchange inversetime tapwinding vlimit ptphase revthreshold revdelay revneutral eventlog
        remoteptratio tapnum reset ldc_z rev_z cogen idle idlereverse idleforward fwdthreshold
        """ + Common
    );

    public static readonly DssClass Capacitor = Read(
        "Capacitor",
        "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states" + Delivery
    );

    public static readonly DssClass CapControl = Read(
        "CapControl",
        """
        element terminal capacitor type ptratio ctratio onsetting offsetting delay voltoverride vmax vmin delayoff
        deadtime ctphase ptphase vbus eventlog usermodel userdata pctminkvar reset controlsignal
        """ + Common
    );

    public static readonly DssClass Reactor = Read(
        "Reactor",
        """
        bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh
        """ + Delivery
    );

    public static readonly DssClass Load = Read(
        "Load",
        """
        phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status class vminpu vmaxpu vminnorm
        vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts cvrvars kwh kwhdays cfactor cvrcurve numcust zipv
        %seriesrl relweight vlowpu puxharm xrharm
        """ + Conversion
    );

    public static readonly DssClass LoadShape = Read(
        "LoadShape",
        """
        npts interval mult hour mean stddev csvfile sngfile dblfile action qmult useactual pmax qmax sinterval minterval
        pbase qbase pmult pqcsvfile memorymapping mode interpolation like
        """
    );

    public static readonly DssClass GrowthShape = Read("GrowthShape", "npts year mult csvfile sngfile dblfile like");

    public static readonly DssClass XyCurve = Read(
        "XYCurve",
        "npts points yarray xarray csvfile sngfile dblfile x y xshift yshift xscale yscale like"
    );

    public static readonly DssClass Generator = Changing(
        "Generator",
        """
        phases bus1 kv kw pf kvar model vminpu vmaxpu yearly daily duty dispmode dispvalue conn rneut xneut status class
        vpu maxkvar minkvar pvfactor forceon kva mva xd xdp xdpp h d usermodel userdata shaftmodel shaftdata dutystart
        debugtrace balanced xrdp usefuel fuelkwh %fuel %reserve refuel dynamiceq dynout
        """ + Conversion
    );

    public static readonly DssClass PvSystem = Changing(
        "PVSystem",
        """
        phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve p-tcurve %r %x model
        vminpu vmaxpu balanced limitcurrent yearly daily duty tyearly tdaily tduty class usermodel userdata debugtrace
        varfollowinverter dutystart wattpriority pfpriority %pminnovars %pminkvarmax kvarmax kvarmaxabs pctpmpp
        """
            + Inverter
            + Conversion
    );

    public static readonly DssClass Storage = Changing(
        "Storage",
        """
        phases bus1 kv conn kw kvar pf kva %cutin %cutout effcurve varfollowinverter kvarmax kvarmaxabs wattpriority
        pfpriority %pminnovars %pminkvarmax kwrated %kwrated kwhrated kwhstored %stored %reserve state %discharge
        %charge %effcharge %effdischarge %idlingkw %idlingkvar %r %x model vminpu vmaxpu balanced limitcurrent yearly
        daily duty dispmode dischargetrigger chargetrigger timechargetrig class dynadll dynadata usermodel userdata
        debugtrace
        """
            + Inverter
            + Conversion
    );

    public static readonly DssClass Fuse = Changing(
        "Fuse",
        Protection + "fusecurve ratedcurrent delay action normal state" + Common
    );

    public static readonly DssClass Recloser = Changing(
        "Recloser",
        Protection
            + """
            numfast phasefast phasedelayed groundfast grounddelayed phasetrip groundtrip phaseinst groundinst reset
            shots recloseintervals delay action tdphfast tdgrfast tdphdelayed tdgrdelayed normal state
            """
            + Common
    );

    public static readonly DssClass Relay = Changing(
        "Relay",
        Protection
            + """
            type phasecurve groundcurve phasetrip groundtrip tdphase tdground phaseinst groundinst reset shots
            recloseintervals delay overvoltcurve undervoltcurve kvbase 47%pickup 46baseamps 46%pickup 46isqt variable
            overtrip undertrip breakertime action z1mag z1ang z0mag z0ang mphase mground eventlog debugtrace distreverse
            normal state
            """
            + Common
    );

    public static readonly DssClass SwtControl = Changing(
        "SwtControl",
        "switchedobj switchedterm action lock delay normal state reset" + Common
    );

    public static readonly DssClass EnergyMeter = Changing(
        "EnergyMeter",
        """
        element terminal action option kvanormal kvaemerg peakcurrent zonelist localonly mask losses linelosses
        xfmrlosses seqlosses 3phaselosses vbaselosses phasevoltagereport int_rate int_duration saifi saifikw saidi caidi
        custinterrupts
        """ + Common
    );

    /// <summary>Every class, by its name in any letter case.</summary>
    public static readonly IReadOnlyDictionary<string, DssClass> All = new[]
    {
        Vsource,
        Line,
        LineCode,
        LineGeometry,
        LineSpacing,
        WireData,
        CnData,
        TsData,
        Transformer,
        AutoTrans,
        XfmrCode,
        RegControl,
        Capacitor,
        CapControl,
        Reactor,
        Load,
        LoadShape,
        GrowthShape,
        XyCurve,
        Generator,
        PvSystem,
        Storage,
        Fuse,
        Recloser,
        Relay,
        SwtControl,
        EnergyMeter,
    }
        .Concat(Skipped("Monitor Sensor FMonitor TCC_Curve Spectrum TShape PriceShape DynamicExp", false))
        .Concat(Skipped("Isource Fault Equivalent IndMach012 WindGen Generic5 VCCS VSConverter UPFC", true))
        .Concat(Skipped("InvControl ExpControl StorageController GenDispatcher ESPVLControl UPFCControl", true))
        .Concat(Skipped("GICLine GICSource GICTransformer VVControl pyControl", true))
        .ToDictionary(known => known.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Its properties differ between releases of OpenDSS, so an unknown one is only a warning.</summary>
    public bool ChangesByRelease { get; private init; }

    /// <summary>It is not read, though it could change an answer.</summary>
    public bool IsMissed { get; private init; }

    private static DssClass Read(string name, string properties) => new(name, new Vocabulary(properties));

    private static DssClass Changing(string name, string properties) =>
        Read(name, properties) with
        {
            ChangesByRelease = true,
        };

    private static IEnumerable<DssClass> Skipped(string names, bool isMissed) =>
        names.Split(' ').Select(name => new DssClass(name, null) { IsMissed = isMissed });
}
