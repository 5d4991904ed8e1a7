format: 1
name: ft2232h-dslogic
module: NHD-5.5-25664UCG3
buses: [spi4, spi3]
adapter: {chip: FT2232H, serial: FT000001, interface: B}
analyzer:
  driver: dreamsourcelab-dslogic
  conn: 2a0e.0020
  samplerate: 50M
  threshold_v: 1.6
  timebase_ppm: 50
  skew_ns: 2
  options: {continuous: true}
wires:
  sclk: {drive: BD0, probe: "0"}
  sdin: {drive: BD1, probe: "1"}
  dc: {drive: BD5, probe: "2"}
  cs: {drive: BD3, probe: "3"}
  res: {drive: BD6, probe: "4"}
  vdd: {drive: BC0, probe: "5", active_low: true}
  bs0: {drive: BC1}  # tie BS1 low
